// Absolute tolerances that follow the size of each unknown, so that femtocoulombs and megapascals need no tuning.
#pragma once

#include <cmath>
#include <vector>

#include "solvers/linear/iteration_matrix.hpp"

namespace sensim {

/// An unknown with a `nominal` is held to rtol times that. Any other is held to rtol times its recent size, but no
/// closer than rounding in its equation allows. One that has always been zero is *dormant*: it has no size and no
/// say in the step, and the step in which it wakes is taken again once its size is known.
class Tolerances {
 public:
  Tolerances(Evaluator& evaluator, double rtol);

  /// How uncertain rounding makes an unknown at the evaluator's present value of it.
  double rounding(std::size_t i) const { return rounding_[i] + 1e-13 * std::abs(evaluator_.unknowns()[i]); }
  /// The error weights of the first `values.size()` unknowns, for a tolerance that is `strictness` times as fine.
  void weigh(std::span<const double> values, std::span<double> weights, double strictness = 1) const;
  /// Follows the evaluator's unknowns: after a step of the given length, or after a jump if that is zero.
  void follow(double step);
  /// Whether any of the first `count` unknowns has woken in the step that has just brought the evaluator here.
  bool any_woke(std::size_t count, double step);
  /// Gives sizes to the unknowns that woke in a step from `start` at `from`.
  void size_woken(const std::vector<double>& start, double from);

 private:
  void follow_sizes(double step);
  void measure_rounding(double step);
  void share_among_kin();
  void update();

  Evaluator& evaluator_;
  IterationMatrix matrix_;
  double rtol_;
  // Each by unknown and lane.
  std::vector<double> nominals_;
  std::vector<double> sizes_;
  std::vector<double> peaks_;
  std::vector<double> rounding_;
  std::vector<double> floors_;  // the absolute tolerance over rtol
  std::vector<std::size_t> dormant_;
  std::vector<std::vector<int>> kin_;
  bool all_nominal_ = true;
  double rounding_step_ = 0;  // the step for which `rounding_` was measured
  int steps_since_rounding_ = 0;
  bool rounding_matters_ = true;
};

}  // namespace sensim
