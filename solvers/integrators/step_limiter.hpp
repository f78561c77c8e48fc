#pragma once

#include <map>
#include <vector>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/evaluation/vectorised.hpp"

namespace sensim {

/// Limits the step size so that a signal cannot pass into and out of a dead zone, a diode's conduction or a like
/// feature within one step, where error control would not see it. It goes by the curvature of each step limit's
/// argument so far, and lets the step at most double, so that no period is stepped over. Times are in seconds.
class StepLimiter {
 public:
  /// `span` is the length of the run.
  StepLimiter(Evaluator& evaluator, double span);

  /// Call at the start and after every event.
  void restart();

  // For one run, or for lanes that share their steps.
  double longest_step() const { return longest_[0] - unsampled_; }
  /// When an argument is next expected at its corner. A step that ends there is smooth, and so is the next. Lanes
  /// meet their corners at different times, so they stop only at the breakpoints of tables.
  double next_corner() const { return evaluator_.lanes() == 1 ? corners_[0] : std::ranges::min(table_ends_); }
  /// Call with the evaluator at the end of each step.
  void note_step();

  // For lanes that each have their own time.
  const PerLane& longest_steps() const { return longest_; }
  const PerLane& next_corners() const { return corners_; }
  /// Call with the step limits' arguments evaluated at the ends of the steps. `taken` is 1 where the step was
  /// accepted, and otherwise 0.
  void note_steps(const PerLane& taken);

 private:
  void sample_together();
  template <class Number>
  void sample(int lane, Number taken);

  Evaluator& evaluator_;
  std::vector<double> tracks_;  // the record of each argument, by group of lanes, limit, field and lane
  PerLane longest_{};
  PerLane corners_{};
  PerLane table_ends_{};              // when the next breakpoint of a table is due
  std::map<int, Table> breakpoints_;  // by curve
  PerLane samples_{};                 // the number of samples since the last event
  PerLane time_{};                    // of the last sample
  PerLane interval_{};                // between the last two samples
  double unsampled_ = 0;              // the time from the last sample to the end of the last step
};

}  // namespace sensim
