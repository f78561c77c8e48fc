// How any operation is asked for, and what it gives.
#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "sensim/error.hpp"
#include "sensim/result.hpp"

namespace sensim {

/// Keys with their values, which are written as on the command line: `{{"vary", "d3=1mm..3mm:9"}, {"jobs", "2"}}`.
/// A key that holds several values may be repeated, and a value in braces is YAML. docs/keys.md lists them all.
using Options = std::vector<std::pair<std::string, std::string>>;

struct Control {
  /// Is told how many runs of a study are done. Calls come from any thread, one at a time.
  std::function<void(std::size_t done, std::size_t total)> progress;
  /// Once another thread sets this flag, the work soon throws `Interrupted`.
  const std::atomic<bool>* interrupt = nullptr;
};

struct Answer {
  struct Column {
    std::string name;
    std::string unit;
    std::vector<double> values;      ///< in `unit`; empty in a column of words
    std::vector<std::string> words;  ///< one for each row, in a column of words
  };

  struct Table {
    std::vector<Column> columns;

    /// Throws `InputError` for a name that is not there.
    const Column& operator[](const std::string& name) const;
  };

  Table table;                           ///< what `path` would get; a long table that was written there is not kept
  std::map<std::string, Table> details;  ///< further tables, such as `poles` or a measure's own
  std::vector<Result::Measure> measures;
  std::vector<Result::Measure> parameters;  ///< what a fit or a search chose
  std::map<std::string, double> stats;
  std::vector<std::string> remarks;
  std::vector<std::string> warnings;
  std::string text;    ///< what the command prints: the results for people, or a drawing or a page
  bool passed = true;  ///< whether every limit is kept

  // These throw `InputError` for a name that is not there.
  const Result::Measure& measure(const std::string& name) const;
  const Result::Measure& parameter(const std::string& name) const;
};

/// A solver, a fit or a search failed, but had found something up to then.
class IncompleteError : public RunError {
 public:
  // For sensim's own use.
  IncompleteError(const RunError& error, Answer found)
      : RunError(error), answer_(std::make_shared<Answer>(std::move(found))) {}

  const Answer& answer() const { return *answer_; }

 private:
  std::shared_ptr<const Answer> answer_;
};

/// Does what the command of this name does, such as `read` or `measure`. `Model::perform` is for those on a
/// diagram.
Answer perform(const std::string& operation, const Options& options = {}, const Control& control = {});

}  // namespace sensim
