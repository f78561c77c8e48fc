#include "solvers/evaluation/path_newton.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace sensim {
namespace {

// A step may stray from the Newton path by this share of the full correction.
constexpr double most_deviation = 0.75;
// A damped step must stray this far, or it has stopped short of the kink and the next would do the same.
constexpr double least_deviation = 0.2;

}  // namespace

PathNewton::PathNewton(std::size_t size)
    : residuals_(size), noise_(size), step_(size), scales_(size), trial_(size), next_step_(size) {}

// Computes the correction for the present residuals with the last factors, and returns its size.
double PathNewton::correct(NonlinearEquations& equations, std::vector<double>& correction) const {
  for (std::size_t i = 0; i < correction.size(); ++i) {
    correction[i] = std::abs(residuals_[i]) <= noise_[i] ? 0 : residuals_[i];
  }
  equations.solve(correction);
  return size_of(correction);
}

double PathNewton::size_of(const std::vector<double>& change) const {
  double size = 0;
  for (std::size_t i = 0; i < change.size(); ++i) {
    if (!std::isfinite(change[i])) return std::numeric_limits<double>::infinity();
    if (scales_[i] > 0) size = std::max(size, std::abs(change[i]) / scales_[i]);
  }
  return size;
}

// Moves to the end of a damped step, and returns how far that is from the Newton path, relative to the full step.
double PathNewton::deviation(NonlinearEquations& equations, std::span<const double> u, double damping) {
  for (std::size_t i = 0; i < u.size(); ++i) trial_[i] = u[i] + damping * step_[i];
  if (!equations.evaluate(trial_, residuals_)) return std::numeric_limits<double>::infinity();
  correct(equations, next_step_);
  for (std::size_t i = 0; i < u.size(); ++i) next_step_[i] -= (1 - damping) * step_[i];
  return size_of(next_step_) / size_of(step_);
}

// Leaves the end of an acceptable step in `trial_`, with the equations evaluated there.
bool PathNewton::find_damping(NonlinearEquations& equations, std::span<const double> u) {
  constexpr int most_trials = 120;  // enough for thirty decades, and then for every bit of the damping factor
  constexpr double shrink = 1.0 / 16;
  double low = 0;
  double high = 1;
  for (int trial = 0; trial < most_trials; ++trial) {
    const double damping = low == 0 ? shrink * high : (low + high) / 2;
    if (damping <= low || damping >= high) break;
    const double strayed = deviation(equations, u, damping);
    if (strayed >= least_deviation && strayed <= most_deviation) return true;
    (strayed < least_deviation ? low : high) = damping;
  }
  // The kink is sharper than rounding can resolve, so the step ends just beyond it if the equations are defined.
  return std::isfinite(deviation(equations, u, high)) || (low > 0 && std::isfinite(deviation(equations, u, low)));
}

bool PathNewton::solve(NonlinearEquations& equations, std::span<double> u, std::span<const double> floors,
                       double tolerance) {
  // Each kink on the way takes an iteration, and so does each thermal voltage by which a junction turns off.
  const std::size_t most_iterations = 100 + 2 * u.size();
  constexpr std::size_t iterations_before_rounding = 2;  // its estimate is costly, and most solves need none
  std::ranges::fill(noise_, 0);
  if (!equations.evaluate(u, residuals_)) return false;
  bool was_small = false;
  for (std::size_t iteration = 0; iteration < most_iterations; ++iteration) {
    if (iteration >= iterations_before_rounding) equations.rounding(noise_);
    if (std::ranges::equal(residuals_, noise_,
                           [](double value, double noise) { return std::abs(value) <= noise; })) {
      return true;
    }
    if (!equations.factor() || !std::isfinite(correct(equations, step_))) return false;
    for (std::size_t i = 0; i < u.size(); ++i) {
      scales_[i] = std::max(std::abs(u[i]), std::abs(u[i] + step_[i])) + floors[i];
    }
    // One small correction proves nothing on the steep side of a kink, as the root may lie far along the flat one.
    const bool is_small = size_of(step_) <= tolerance;
    if (std::exchange(was_small, is_small) && is_small) {
      for (std::size_t i = 0; i < u.size(); ++i) u[i] += step_[i];
      return true;
    }
    const double strayed = deviation(equations, u, 1);
    const bool is_accepted = strayed <= most_deviation || (is_small && std::isfinite(strayed));
    if (!is_accepted && iteration < iterations_before_rounding) {
      // Rounding alone may be the cause, so the step is tried again with that allowed for.
      iteration = iterations_before_rounding - 1;
      if (!equations.evaluate(u, residuals_)) return false;
      continue;
    }
    if (!is_accepted && !find_damping(equations, u)) return false;
    std::ranges::copy(trial_, u.begin());
  }
  return false;
}

}  // namespace sensim
