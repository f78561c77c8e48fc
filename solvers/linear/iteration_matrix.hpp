#pragma once

#include <vector>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

/// The matrix of every implicit method here, for each lane:  [alpha I - f_x, -f_z; -r_x, -r_z].
/// Keeping z among its unknowns keeps it as sparse as the diagram.
class IterationMatrix {
 public:
  explicit IterationMatrix(Evaluator& evaluator);

  /// Takes the Jacobian at the evaluator's present values.
  void update();
  /// Its entries, lane after lane.
  std::span<const double> jacobian() const { return jacobian_; }
  bool factor(double alpha);
  /// `values` holds the states' right side, or that of all unknowns; what is missing is zero.
  void solve(std::span<double> values);

 private:
  Evaluator& evaluator_;
  std::vector<double> jacobian_;
  std::vector<LinearSystem> factors_;
  std::vector<double> entries_;
  std::vector<double> column_;
};

/// One backward Euler step from the evaluator's states to its time, which is right in size however stiff the model.
/// On failure the unknowns are as they were.
bool backward_euler(Evaluator& evaluator, IterationMatrix& matrix, double step, double tolerance);

}  // namespace sensim
