#pragma once

#include <sundials/sundials_nonlinearsolver.h>

#include <vector>

#include "solvers/integrators/sundials.hpp"

namespace sensim {

/// Whether to take the Jacobian anew at every iteration, which is the only sure guard against a slope that has
/// changed by many orders. That is cheap in a small model, and needed in a nonlinear loop, which no shorter step
/// makes easier.
bool needs_true_jacobian(const System& system);

/// SUNDIALS' Newton iteration with our own test of convergence. The stock tests look at the correction alone. A
/// Jacobian left over from a stiffer phase, as when a diode blocked, makes every correction tiny, and they then
/// accept a state that has stopped following its equation. This one also wants each residual small, or seen to
/// fall.
class Newton {
 public:
  Newton(N_Vector like, SUNContext context, const Tolerances& tolerances);

  SUNNonlinearSolver get() const { return solver_.get(); }
  /// Call once the solver is attached to its integrator, which installs its own test.
  void install_test();
  void note_new_matrix() { rate_ = 1; }
  /// The states' residuals that are about to be solved for; times `to_state_units` they compare with corrections.
  void note_residuals(std::span<const double> residuals, double to_state_units);

 private:
  int judge(N_Vector correction, double tolerance, N_Vector weights);

  Owned<SUNNonlinearSolver> solver_;
  const Tolerances& tolerances_;
  double rate_ = 1;
  double last_norm_ = 0;
  std::vector<double> residuals_;
  std::vector<double> largest_;  // within this solve
};

}  // namespace sensim
