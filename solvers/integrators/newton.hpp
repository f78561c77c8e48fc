#pragma once

#include <sundials/sundials_nonlinearsolver.h>

#include <vector>

#include "solvers/integrators/sundials.hpp"

namespace sensim {

/// Whether to evaluate the Jacobian at every Newton iteration, which is the only sure guard against a slope that
/// has changed by many orders. That is cheap in a small model, and necessary in a nonlinear loop, which no shorter
/// step makes easier.
bool needs_fresh_jacobian(const System& system);

/// SUNDIALS' Newton iteration with our own test of convergence. The stock tests look at the correction alone. A
/// Jacobian left over from a stiffer phase, as when a diode blocked, makes every correction tiny, and they then
/// accept a state that has stopped following its equation. This test also requires each residual to be small or to
/// have fallen.
class Newton {
 public:
  Newton(N_Vector like, SUNContext context, const Tolerances& tolerances);

  SUNNonlinearSolver get() const { return solver_.get(); }
  /// Call after attaching the solver to its integrator, because attaching installs the stock test.
  void install_test();
  void note_new_matrix() { rate_ = 1; }
  /// Records the states' residuals before a linear solve. Multiplied by `to_state_units`, they have the units of
  /// the states.
  void note_residuals(std::span<const double> residuals, double to_state_units);

 private:
  int test_convergence(N_Vector correction, double tolerance, N_Vector weights);

  Owned<SUNNonlinearSolver> solver_;
  const Tolerances& tolerances_;
  double rate_ = 1;  // of convergence
  double last_norm_ = 0;
  std::vector<double> residuals_;
  std::vector<double> largest_;  // the largest residual of each state within this solve
};

}  // namespace sensim
