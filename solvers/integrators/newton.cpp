#include "solvers/integrators/newton.hpp"

#include <sunnonlinsol/sunnonlinsol_newton.h>

#include <cmath>

namespace sensim {

bool needs_fresh_jacobian(const System& system) {
  constexpr int small = 60;  // unknowns, up to which a Jacobian at every iteration is cheap
  return !std::ranges::all_of(system.loops, &Loop::linear) || (!system.linear && system.size() <= small);
}

Newton::Newton(N_Vector like, SUNContext context, const Tolerances& tolerances)
    : solver_(SUNNonlinSol_Newton(like, context), [](SUNNonlinearSolver owned) { SUNNonlinSolFree(owned); }),
      tolerances_(tolerances) {
  if (!solver_) throw std::bad_alloc();
}

void Newton::install_test() {
  const auto test = [](SUNNonlinearSolver, N_Vector, N_Vector correction, double tolerance, N_Vector weights,
                       void* self) {
    return static_cast<Newton*>(self)->test_convergence(correction, tolerance, weights);
  };
  require_success(SUNNonlinSolSetConvTestFn(get(), test, this));
  require_success(SUNNonlinSolSetMaxIters(get(), 5));
}

void Newton::note_residuals(std::span<const double> residuals, double to_state_units) {
  residuals_.resize(residuals.size());
  largest_.resize(residuals.size());
  for (std::size_t i = 0; i < residuals.size(); ++i) residuals_[i] = std::abs(residuals[i] * to_state_units);
}

int Newton::test_convergence(N_Vector correction, double tolerance, N_Vector weights) {
  constexpr double negligible_share = 1e-4;  // of the tolerance: such a correction says nothing of the rate
  constexpr int diverging_growth = 2;        // of the correction from one iteration to the next
  constexpr double harmless_share = 0.1;     // of the tolerance: below it, growth is not divergence
  constexpr double rate_memory = 0.3;        // the estimated rate falls no faster than this, as in CVODE
  int iteration = 0;
  SUNNonlinSolGetCurIter(get(), &iteration);
  const double norm = N_VWrmsNorm(correction, weights);
  if (iteration == 0) {
    std::ranges::fill(largest_, 0);
  } else if (norm > negligible_share * tolerance) {
    if (norm > diverging_growth * last_norm_ && norm > harmless_share * tolerance) return SUN_NLS_CONV_RECVR;
    rate_ = std::max(rate_memory * rate_, norm / last_norm_);
  }
  last_norm_ = norm;

  bool converged = norm * std::min(rate_, 1.0) <= tolerance;
  // Each residual must have fallen by this factor, or be within this many tolerances. Both are empirical: stricter
  // values cost iterations, and looser ones let a stale Jacobian pass.
  constexpr int least_fall = 4;
  constexpr int most_residual = 100;
  for (std::size_t i = 0; i < residuals_.size(); ++i) {
    const double weight = view(weights)[i];
    const bool falls = residuals_[i] <= largest_[i] / least_fall;
    converged = converged && (falls || residuals_[i] * weight <= most_residual * tolerance ||
                              std::abs(view(correction)[i]) <= tolerances_.rounding(i));
    largest_[i] = std::max(largest_[i], residuals_[i]);
  }
  return converged ? 0 : SUN_NLS_CONTINUE;
}

}  // namespace sensim
