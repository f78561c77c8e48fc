// Absolute tolerances that follow the size of each unknown, so that femtocoulombs and megapascals need no tuning.
#pragma once

#include <cmath>
#include <vector>

#include "solvers/linear/iteration_matrix.hpp"

namespace sensim {

/// An unknown with a `nominal` is held to rtol times that. Any other is held to rtol times its recent size, but no
/// closer than rounding in its equation allows. One that has always been zero has no error scale and is left out of
/// error control. The step in which it leaves zero is a trial step, which gives it a scale and is then taken again.
class Tolerances {
 public:
  Tolerances(Evaluator& evaluator, double rtol);

  double rtol() const { return rtol_; }
  /// The absolute rounding error of an unknown at its present value. `i` counts by unknown, then by lane.
  double rounding(std::size_t i) const { return rounding_[i] + 1e-13 * std::abs(evaluator_.unknowns()[i]); }
  /// The error weights of the first `values.size()` unknowns, for a tolerance that is `strictness` times as fine.
  void weigh(std::span<const double> values, std::span<double> weights, double strictness = 1) const;
  /// Updates the sizes from the evaluator's unknowns, after a step of this length in seconds, or with 0 after an
  /// event.
  void follow(double step);
  /// Whether any of the first `count` unknowns has left zero for the first time in the step just taken.
  bool any_left_zero(std::size_t count, double step);
  /// Gives those unknowns an error scale. The step began with the unknowns `start` at the time `from`. This
  /// overwrites the evaluator's unknowns.
  void scale_from_trial_step(const std::vector<double>& start, double from);

 private:
  void follow_sizes(double step);
  void measure_rounding(double step);
  void apply_group_floors();
  void update();

  Evaluator& evaluator_;
  IterationMatrix matrix_;
  double rtol_;
  // These are indexed by unknown, then by lane.
  std::vector<double> nominals_;
  std::vector<double> sizes_;
  std::vector<double> peaks_;
  std::vector<double> rounding_;
  std::vector<double> floors_;                 // the absolute tolerance divided by rtol
  std::vector<std::size_t> unscaled_;          // the unknowns that have always been zero
  std::vector<std::vector<int>> unit_groups_;  // large groups of unknowns that have one unit and no nominal
  bool all_nominal_ = true;
  double rounding_step_ = 0;  // the step for which `rounding_` was measured
  int steps_since_rounding_ = 0;
  bool rounding_matters_ = true;
};

}  // namespace sensim
