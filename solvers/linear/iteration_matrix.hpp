#pragma once

#include <vector>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

/// The Newton matrix of every implicit method here, for each lane:  [alpha I - f_x, -f_z; -r_x, -r_z], for the
/// system x' = f(t, x, z), 0 = r(t, x, z). Keeping z among its unknowns keeps it as sparse as the diagram.
class IterationMatrix {
 public:
  explicit IterationMatrix(Evaluator& evaluator);

  /// Evaluates the Jacobian at the evaluator's present values. Entries that are not finite become zero.
  void update();
  /// The Jacobian's entries in the order of `System::sparsity`, lane after lane.
  std::span<const double> jacobian() const { return jacobian_; }
  /// `alpha` is in 1/s. Requires an earlier `update`. Returns false if the matrix of any lane is singular.
  bool factor(double alpha);
  /// Solves in place. `values` holds the right side of the states or of all unknowns, each with all its lanes;
  /// missing entries are zero.
  void solve(std::span<double> values);

 private:
  Evaluator& evaluator_;
  std::vector<double> jacobian_;
  std::vector<LinearSystem> factors_;
  std::vector<double> entries_;
  std::vector<double> column_;
};

/// Takes one backward Euler step of `step` seconds, from the evaluator's states to the evaluator's time. Its result
/// has the right order of magnitude however stiff the model. `tolerance` is the relative one of the Newton
/// iteration. On failure it returns false and restores the unknowns.
bool backward_euler(Evaluator& evaluator, IterationMatrix& matrix, double step, double tolerance);

}  // namespace sensim
