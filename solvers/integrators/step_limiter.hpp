#pragma once

#include <map>
#include <vector>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/evaluation/vectorised.hpp"

namespace sensim {

/// Keeps steps so short that the argument of no `Gate` can open it and close it again between two of them. It
/// judges by how the arguments have bent so far, and lets the step no more than double, so that no period is
/// stepped over.
class StepLimiter {
 public:
  StepLimiter(Evaluator& evaluator, double span);

  /// Call after anything has jumped.
  void restart();

  // For one run, or for lanes that share their steps.
  double longest_step() const { return longest_[0] - unsampled_; }
  /// When an argument is next expected at its corner. A step that ends there is smooth, and so is the next. Lanes
  /// meet their corners at different times, so they stop only for tables.
  double next_corner() const { return evaluator_.lanes() == 1 ? corners_[0] : std::ranges::min(table_ends_); }
  /// Call with the evaluator at the end of each step.
  void note_step();

  // For lanes that each have their own time.
  const PerLane& longest_steps() const { return longest_; }
  const PerLane& next_corners() const { return corners_; }
  /// Call with the gates' arguments worked out at the ends of the steps. `taken` is zero where a step does not
  /// count.
  void note_steps(const PerLane& taken);

 private:
  void sample_together();
  template <class Number>
  void sample(int lane, Number taken);

  Evaluator& evaluator_;
  std::vector<double> tracks_;  // by group of lanes, gate, field and lane
  PerLane longest_{};
  PerLane corners_{};
  PerLane table_ends_{};              // when the next knot of a table is due
  std::map<int, Table> breakpoints_;  // by curve
  PerLane samples_{};                 // since the last jump
  PerLane time_{};                    // of the last sample
  PerLane interval_{};                // between the last two
  double unsampled_ = 0;              // from the last to the end of the last step
};

}  // namespace sensim
