#pragma once

#include <map>
#include <variant>

#include "core/base/context.hpp"
#include "core/base/reading.hpp"

namespace sensim {
struct Definition;
struct Plot;
}  // namespace sensim

namespace sensim::operations {

/// A value at a place in the JSON object, such as `stats`, `steps`.
struct Field {
  /// A key of an object, or an index in an array.
  using Step = std::variant<std::string, std::size_t>;
  using Value = std::variant<double, std::size_t, bool, std::string, std::vector<std::string>>;

  std::vector<Step> path;
  Value value;
};

/// A further table for programs, such as a measure's own.
struct Detail {
  ResultTable table;
  std::shared_ptr<const Plot> plot;
  std::vector<std::string> remarks;
};

/// One document in each format that it has, by the ending of that format.
using Documents = std::map<std::string, std::string>;

struct Result {
  enum class Status : std::uint8_t {
    done,
    unmet,     ///< a validation case or a comparison misses its limit
    no_value,  ///< the waves allow a measure no value, and a warning says why
    failed,    ///< the solver, a fit or a search failed; the rest is what was found all the same
    refused,   ///< the work is done, but a file could not be written
  };

  Status status = Status::done;
  std::optional<Diagnostic> failure;  ///< why it failed or was refused
  std::vector<Diagnostic> warnings;
  std::vector<Advice> notices;

  /// The main table. A long one is absent if it went to a file as it grew, or if the audience has no use for it.
  ResultTable table;
  std::vector<ResultTable> short_tables;  ///< which every audience is shown
  std::vector<Detail> details;
  std::vector<Reading> readings;
  std::vector<Reading> parameters;   ///< those that were found, or about which the study was made
  std::vector<std::string> remarks;  ///< sentences
  std::vector<Field> fields;         ///< the counts under `stats`, and whatever else JSON has
  bool has_failing_rows = false;     ///< a run of the study or a validation case fails
  std::shared_ptr<const Plot> plot;  ///< null if there is none

  std::string text;  ///< the result for people to read
  Documents documents;
  std::string saved_values;  ///< the parameters as a file for the key `load`
  std::string section;       ///< of the report, in HTML

  bool lists_table_in_json = false;
  bool has_used_standard_output = false;
  std::shared_ptr<const Definition> model;  ///< of the operation `load`
  std::vector<std::string> parts;           ///< of a sweep that is shared out

  /// Whether nothing failed, and every limit is kept.
  bool passes() const;
  /// The numbers under `stats`. One within a group has a name such as `methods.radau`.
  std::vector<std::pair<std::string, double>> stats() const;
};

struct Operation;

/// The result as one JSON object.
std::string json_of(const Result& result, const Operation& operation);

std::string svg_of(const Plot& plot);

// These write what a result holds, as the keys `path`, `plot` and `save` do. They spare the context's inputs, and
// replace an earlier file only once the new one is whole.
void save_table(const ResultTable& table, const std::string& path, const Context& context);
/// In the format that the path ends in. One that has `svg` can also be written as .pdf or .png.
void save_document(const Documents& documents, const std::string& path, const Context& context);
void save_text(const std::string& text, const std::string& path, const Context& context);

}  // namespace sensim::operations
