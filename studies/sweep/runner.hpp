// Runs a diagram at many points: compiled once, side by side in lanes, and on several threads.
#pragma once

#include "studies/model/compiled_model.hpp"
#include "studies/sweep/grid.hpp"
#include "studies/sweep/workers.hpp"

namespace sensim {

struct SweepRow {
  std::size_t index = 0;
  std::vector<double> point;  ///< in the axes' units
  Outcome outcome;

  /// Whether the run succeeded and every reading is within its limits.
  bool passes() const;
  /// "ok", or why the run failed.
  std::string status() const { return outcome.failure ? "failed: " + outcome.failure->message : "ok"; }
};

/// Keeps finished runs, so that interrupted work can resume.
class RunRecord {
 public:
  virtual ~RunRecord() = default;
  /// Returns the next of the groups that were noted earlier, or nothing after the last.
  virtual std::optional<std::vector<SweepRow>> recall() = 0;
  virtual void note(const std::vector<SweepRow>& group) = 0;
};

/// Runs are regrouped only within a batch, so rows come out no later than its end.
inline constexpr std::size_t runs_in_a_batch = 512;

/// The points to run. `point` gives each in the axes' units, and may be called from any thread.
struct RunPlan {
  std::size_t count = 0;
  std::function<std::vector<double>(std::size_t index)> point;
  /// The runs are split into `shards` parts of about equal size, and only part `shard`, counted from 0, is run.
  /// Together the parts give the same rows as the whole.
  std::size_t shard = 0;
  std::size_t shards = 1;
  RunRecord* record = nullptr;
};

class Runner {
 public:
  /// The values of each axis need only span those that will be run. Refuses any outside its parameter's limits.
  Runner(std::shared_ptr<const Definition> diagram, Setup setup, std::vector<Axis> axes);

  const std::vector<Axis>& axes() const { return axes_; }
  const CompiledModel& compiled() const { return *compiled_; }
  /// The axes, then the readings.
  std::vector<Column> columns() const;

  /// Passes the rows to `take` in order. They are the same for any number of jobs. A run that fails gives a row
  /// with its failure, and the others go on.
  void run(const RunPlan& plan, const Workers& workers, const std::function<void(const SweepRow&)>& take) const;
  std::vector<SweepRow> run(const std::vector<std::vector<double>>& points, const Workers& workers) const;
  Outcome run_singly(const std::vector<double>& point) const;

  // These are the two steps of `run`, for callers that share out the work themselves.
  /// The indices of the batch that begins at `first`, in the order in which to run them. Each `compiled().lanes()`
  /// of them in turn are a group.
  std::vector<std::size_t> running_order(const RunPlan& plan, std::size_t first, int jobs) const;
  std::vector<SweepRow> run_group(const RunPlan& plan, std::span<const std::size_t> indices) const;

 private:
  std::shared_ptr<const Definition> diagram_;
  Setup setup_;
  std::vector<Axis> axes_;
  std::optional<CompiledModel> compiled_;
};

/// The point and then the readings, in the order and the units of `Runner::columns`.
std::vector<double> values_of(const SweepRow& row);

/// An empty table with the runner's columns and `pass`, and how a run is added to it.
ResultTable table_of_runs(const Runner& runner);
void add_run(ResultTable& table, const SweepRow& row);

/// Gathers the warnings and failures of many runs, and reports each kind once, with the number of its runs.
class Tally {
 public:
  /// `which` names the run, as "row 3".
  void add(const Outcome& outcome, const std::function<std::string()>& which);
  std::vector<Diagnostic> warnings() const;

 private:
  struct Entry {
    Diagnostic warning;
    std::string first;
    std::size_t runs = 0;
  };
  std::map<std::string, Entry> seen_;
};

}  // namespace sensim
