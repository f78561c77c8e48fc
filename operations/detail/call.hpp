// What an operation works with: its keys, its diagram, and the result that it fills.
#pragma once

#include "operations/operations.hpp"
#include "signals/formats/table_writer.hpp"
#include "signals/plot.hpp"
#include "studies/model/setup.hpp"
#include "studies/model/setup_keys.hpp"
#include "studies/sweep/workers.hpp"

namespace sensim::operations {

// Keys that several operations have.
/// `path`, for the main table.
Key table_key(const std::string& contents);
/// `path`, for a document in one of these formats.
Key document_key(const std::string& contents, std::vector<std::string> endings);
Key plot_key(const std::string& subject);
Key save_key(const std::string& contents);
Key jobs_key();
Key log_key();
Key against_key(std::string help = "An output and what was recorded for it");
Key free_key(std::string help);
Key seed_key(std::string help, std::string fallback);
/// The key `measures` of a study. A request has it in its set-up.
Key study_measures_key();
/// The key may be given in a request, but not in a study of a file.
Key only_in_requests(Key key);

class Call {
 public:
  /// Checks the keys, reads the diagram and the set-up, finds the study, and checks the names of the outputs.
  Call(const Operation& called, const Request& asked, Context& shared);
  /// A part of a report, which has the whole's diagram and set-up, and keeps its warnings to itself.
  Call(const Operation& called, const Request& asked, const Call& whole);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Performs the operation and writes its files.
  Result finish() &&;

  const Operation& operation;
  const Request& request;
  Context& context;
  std::shared_ptr<const Definition> diagram;
  Setup users_setup;  ///< what the request asks for, without what the study does
  Yaml study;         ///< as the diagram has it; empty if the request is a whole study
  KeyReader keys;     ///< the operation's own: those of the study, amended by the request
  Result result;

  /// The study's set-up, amended by the request's. The first call reads its recordings.
  const Setup& setup();
  Workers workers() const;
  bool is_for(Audience audience) const { return request.audience == audience; }

  void warn(const std::vector<Diagnostic>& warnings);
  void notify(Advice notice);
  void add_stat(const std::string& name, Field::Value value) {
    result.fields.push_back({{"stats", name}, std::move(value)});
  }

  bool wants_plot() const { return keys.has("plot") || is_for(Audience::program) || is_for(Audience::report); }
  /// Gives the plot the diagram's title, if there is a diagram.
  void set_plot(Plot plot);
  /// Refuses the key `plot`, if it is given. Call it as soon as it is clear that there will be no plot.
  void refuse_plot(const std::string& why, Advice advice = {}) const;

  /// The file named for the table or the document; empty if there is none.
  std::string path() const { return keys.map().text_at("path"); }
  /// Begins a table whose rows go to their file as they come, and returns whether anyone wants them. A terminal
  /// is shown a table that `is_answer`. One that is `streaming` can be read while it grows.
  bool open_table(std::vector<Column> columns, bool is_answer, bool streaming = false);
  void add_row(std::span<const double> numbers, std::span<const std::string> words = {});
  void flush_table();
  /// Puts the table that was opened under its name now, rather than when the operation returns.
  void close_table();

 private:
  void take_keys();
  void check_outputs() const;
  void write_outputs();
  std::string path_for(const std::string& key);

  Keys declared_;
  Yaml amended_{Yaml::Kind::map};
  std::optional<Setup> setup_;
  bool is_part_ = false;
  std::optional<TableWriter> writer_;
  bool is_table_open_ = false;
  bool has_rows_ = false;
};

/// `NAME = VALUE`, a line for each, with its limits and its verdict.
std::string text_of(const std::vector<Reading>& readings);
/// In columns under its name. A long one is cut short.
std::string text_of(const ResultTable& table);

/// Completes the result of a design study for every audience: its count of runs, its text, its JSON and its section
/// of the report. A table that `is_answer` is shown; any other is the detail behind the readings.
void present_design_study(Call& call, std::size_t runs, bool is_answer);

}  // namespace sensim::operations
