#include "solvers/evaluation/loop_solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/machine/magnitude.hpp"
#include "solvers/evaluation/path_newton.hpp"

namespace sensim {
namespace {

constexpr int most_iterations = 200;
constexpr double least_damping = 1e-30;
// A loop with only one root goes over to `PathNewton` at these limits.
constexpr int most_hasty_iterations = 30;
constexpr double least_hasty_damping = 0.01;
constexpr double least_share_of_scale = 1e-3;  // gives an unknown near zero a size to be compared with

}  // namespace

LoopSolver::LoopSolver(const Loop& loop, Registers& registers, double tolerance)
    : loop_(loop),
      registers_(registers),
      size_(loop.sparsity.size()),
      tolerance_(tolerance),
      jacobian_(loop.sparsity.rows.size()),
      trial_(size_) {
  lanes_.reserve(registers.lanes);
  for (int lane = 0; lane < registers.lanes; ++lane) {
    lanes_.push_back({.factors = LinearSystem(loop.sparsity),
                      .start = trial_,
                      .base = trial_,
                      .step = trial_,
                      .scales = trial_});
  }
}

bool LoopSolver::solve(Reach reach) {
  reach_ = reach;
  singular_ = false;
  if (loop_.linear) return solve_linear();
  for (int lane = 0; lane < registers_.lanes; ++lane) {
    Lane& own = lanes_[lane];
    own.state = State::iterating;
    for (int i = 0; i < size_; ++i) own.start[i] = unknown(i, lane);
  }
  is_hasty_ = !loop_.many_roots;
  iterate();
  const bool was_hasty = std::exchange(is_hasty_, false);

  bool solved = true;
  for (int lane = 0; lane < registers_.lanes; ++lane) {
    if (lanes_[lane].state == State::solved) continue;
    if (was_hasty && solved) {
      if (follow_newton_path(lane)) continue;
      for (int i = 0; i < size_; ++i) unknown(i, lane) = lanes_[lane].start[i];
      if (try_from_here(lane)) continue;
    }
    // A shorter time step cannot help where Newton's method has no direction at all, as at an orifice at rest. The
    // wide search is then allowed whatever the reach.
    const bool was_singular = singular_;
    const bool search_widely = solved && (reach == Reach::anywhere || lanes_[lane].iterations == 0);
    if (search_widely) reach_ = Reach::anywhere;
    if (search_widely && ((size_ == 1 && bracket(lane)) || try_other_starts(lane))) continue;
    for (int i = 0; i < size_; ++i) unknown(i, lane) = lanes_[lane].start[i];
    lanes_[lane].state = State::failed;
    singular_ = was_singular;
    solved = false;
  }
  return solved;
}

// One Newton step from zero is exact.
bool LoopSolver::solve_linear() {
  for (int lane = 0; lane < registers_.lanes; ++lane) {
    for (int i = 0; i < size_; ++i) lanes_[lane].start[i] = std::exchange(unknown(i, lane), 0);
  }
  registers_.run(loop_.iteration.code);
  bool solved = true;
  for (int lane = 0; lane < registers_.lanes; ++lane) {
    Lane& own = lanes_[lane];
    bool succeeded = factor(lane);
    singular_ = singular_ ||
                (!succeeded && std::ranges::all_of(jacobian_, [](double value) { return std::isfinite(value); }));
    for (int i = 0; i < size_; ++i) own.step[i] = -residual(i, lane);
    if (succeeded) own.factors.solve(own.step);
    for (int i = 0; i < size_; ++i) succeeded = succeeded && std::isfinite(own.step[i]);
    for (int i = 0; i < size_; ++i) unknown(i, lane) = succeeded ? own.step[i] : own.start[i];
    own.state = succeeded ? State::solved : State::failed;
    solved = solved && succeeded;
  }
  return solved;
}

// All lanes are evaluated together, and each takes its own steps.
void LoopSolver::iterate() {
  for (Lane& lane : lanes_) {
    if (lane.state != State::iterating) continue;
    lane.damping = 0;
    lane.iterations = 0;
  }
  for (bool busy = true; busy;) {
    registers_.run(loop_.iteration.code);
    busy = false;
    for (int lane = 0; lane < registers_.lanes; ++lane) {
      const Lane& own = lanes_[lane];
      if (own.state == State::iterating && own.damping > 0) test_step(lane);
      if (own.state == State::iterating && own.damping == 0) begin_step(lane);
      if (own.state != State::iterating) continue;
      for (int i = 0; i < size_; ++i) unknown(i, lane) = own.base[i] + own.damping * own.step[i];
      busy = true;
    }
  }
}

bool LoopSolver::factor(int lane) {
  for (std::size_t i = 0; i < jacobian_.size(); ++i) {
    jacobian_[i] = registers_.at(loop_.iteration.results[size_ + i], lane);
  }
  return lanes_[lane].factors.factor(jacobian_);
}

// Computes the Newton correction with the present factors. Returns its size relative to the unknowns, or NaN.
double LoopSolver::correction(int lane, std::vector<double>& step) {
  Lane& own = lanes_[lane];
  for (int i = 0; i < size_; ++i) step[i] = -residual(i, lane);
  own.factors.solve(step);
  double norm = 0;
  for (int i = 0; i < size_; ++i) {
    if (!std::isfinite(step[i])) return not_a_number;
    if (step[i] == 0) continue;
    const double reach = std::max(std::abs(own.base[i]), std::abs(own.base[i] + own.step[i]));
    norm = std::max(norm, std::abs(step[i]) / (reach + least_share_of_scale * own.scales[i] + 1e-300));
  }
  return norm;
}

void LoopSolver::finish(int lane, const std::vector<double>& step) {
  Lane& own = lanes_[lane];
  for (int i = 0; i < size_; ++i) own.scales[i] = std::max(own.scales[i], std::abs(unknown(i, lane) += step[i]));
  own.state = State::solved;
}

void LoopSolver::begin_step(int lane) {
  Lane& own = lanes_[lane];
  bool exact = true;
  for (int i = 0; i < size_; ++i) {
    own.base[i] = unknown(i, lane);
    exact = exact && residual(i, lane) == 0;
  }
  if (exact) {
    own.state = State::solved;
    return;
  }
  const bool regular = factor(lane);
  own.norm = regular ? correction(lane, own.step) : not_a_number;
  if (std::isnan(own.norm) || ++own.iterations > (is_hasty_ ? most_hasty_iterations : most_iterations)) {
    singular_ = !regular && std::ranges::all_of(jacobian_, [](double value) { return std::isfinite(value); });
    own.state = at_rounding_level(lane) ? State::solved : State::failed;
    return;
  }
  // If the first step has landed near another root, the slope there differs from that at its start. The corrections
  // with the old and the new Jacobian then disagree.
  constexpr double most_change_of_slope = 3.2;
  if (own.iterations == 2 &&
      own.simplified_correction > most_change_of_slope * scaled_size(lane, own.step) + tolerance_) {
    own.state = State::failed;
    return;
  }
  bool negligible = true;
  for (int i = 0; i < size_; ++i) {
    negligible = negligible && std::abs(own.step[i]) <= tolerance_ * std::abs(own.base[i]);
    // Near a root at zero the unknown gives no scale, so its size at the start is kept as one.
    if (own.scales[i] == 0) own.scales[i] = std::abs(own.base[i]);
  }
  if (negligible) return finish(lane, own.step);
  own.damping = 1;
}

// The natural monotonicity test: a step is accepted if the next correction, with the same factors, is smaller
// (Deuflhard, "Newton methods for nonlinear problems"). That needs no scale for the residuals.
void LoopSolver::test_step(int lane) {
  Lane& own = lanes_[lane];
  const double norm = correction(lane, trial_);
  own.simplified_correction = may_reach_other_root(lane) ? scaled_size(lane, trial_) : 0;
  if (own.simplified_correction != 0 && !(norm <= own.norm / 2)) {
    own.state = State::failed;
    return;
  }
  constexpr double tiny_damping = 1e-8;  // below this, any decrease is accepted
  if (norm <= own.norm * (1 - own.damping / 4) || (own.damping < tiny_damping && norm < own.norm)) {
    if (own.damping == 1 && norm <= tolerance_ && norm < own.norm / 2) finish(lane, trial_);
    own.damping = 0;
    return;
  }
  if (own.damping == 1 && at_rounding_level(lane)) {
    own.state = State::solved;
    return;
  }
  // The damping factor is halved at first, and then falls by decades to reach very small values soon.
  own.damping *= own.damping > 0.1 ? 0.5 : 0.1;
  if (own.damping < (is_hasty_ ? least_hasty_damping : least_damping)) own.state = State::failed;
}

double LoopSolver::scaled_size(int lane, const std::vector<double>& step) const {
  double size = 0;
  for (int i = 0; i < size_; ++i) {
    if (lanes_[lane].scales[i] > 0) size = std::max(size, std::abs(step[i]) / lanes_[lane].scales[i]);
  }
  return size;
}

bool LoopSolver::may_reach_other_root(int lane) const {
  constexpr double least_risky_step = 1e-4;  // a shorter step, relative to the scales, is taken to stay at its root
  return loop_.many_roots && reach_ == Reach::near && lanes_[lane].iterations == 1 &&
         scaled_size(lane, lanes_[lane].step) > least_risky_step;
}

std::vector<double> LoopSolver::rounding_errors(int lane) {
  std::vector<double>& magnitudes = registers_.zeroed_scratch;
  magnitudes.resize(std::max(magnitudes.size(), registers_.values.size() / registers_.lanes));
  sensim::trace_magnitudes(loop_.iteration.code, registers_.values.data(), registers_.lanes, lane, magnitudes);
  constexpr double rounding_share = 1e-14;  // of a residual's terms: some tens of machine epsilons
  std::vector<double> errors(size_);
  for (int i = 0; i < size_; ++i) errors[i] = rounding_share * magnitudes[loop_.iteration.results[i]];
  for (const Instruction& in : loop_.iteration.code) magnitudes[in.result] = 0;
  return errors;
}

bool LoopSolver::at_rounding_level(int lane) {
  const std::vector<double> errors = rounding_errors(lane);
  for (int i = 0; i < size_; ++i) {
    if (!(std::abs(residual(i, lane)) <= errors[i])) return false;
  }
  return true;
}

class LoopSolver::Equations : public NonlinearEquations {
 public:
  Equations(LoopSolver& solver, int lane) : solver_(solver), lane_(lane) {}

  bool evaluate(std::span<const double> u, std::span<double> negated_residuals) override {
    for (int i = 0; i < solver_.size_; ++i) solver_.unknown(i, lane_) = u[i];
    solver_.registers_.run(solver_.loop_.iteration.code);
    for (int i = 0; i < solver_.size_; ++i) negated_residuals[i] = -solver_.residual(i, lane_);
    return std::ranges::all_of(negated_residuals, [](double value) { return std::isfinite(value); });
  }
  void rounding(std::span<double> errors) override {
    std::ranges::copy(solver_.rounding_errors(lane_), errors.begin());
  }
  bool factor() override { return solver_.factor(lane_); }
  void solve(std::span<double> right_side) override { solver_.lanes_[lane_].factors.solve(right_side); }

 private:
  LoopSolver& solver_;
  int lane_;
};

// Ordinary damping stops short of a kink again and again, and so never passes it.
bool LoopSolver::follow_newton_path(int lane) {
  Lane& own = lanes_[lane];
  std::vector<double> u = own.start;
  std::vector<double> floors = own.scales;
  for (double& floor : floors) floor *= least_share_of_scale;
  Equations equations(*this, lane);
  if (!PathNewton(u.size()).solve(equations, u, floors, tolerance_)) return false;
  for (int i = 0; i < size_; ++i) unknown(i, lane) = u[i];
  finish(lane, std::vector<double>(size_));
  return true;
}

bool LoopSolver::try_from_here(int lane) {
  lanes_[lane].state = State::iterating;
  iterate();
  return lanes_[lane].state == State::solved;
}

// For a loop in one unknown: searches outward on both sides for the nearest change of sign, and bisects it.
bool LoopSolver::bracket(int lane) {
  const auto value_at = [&](double z) {
    unknown(0, lane) = z;
    registers_.run(loop_.iteration.code);
    return residual(0, lane);
  };
  const double start = lanes_[lane].start[0];
  std::array<double, 2> last{start, start};
  std::array<double, 2> last_value{value_at(start), value_at(start)};
  // The search starts close to the last solution, and covers the sizes that a quantity in SI plausibly has.
  constexpr double nearest_share = 1e-4;
  constexpr double least_distance = 1e-24;
  constexpr double most_distance = 1e24;
  constexpr int bisections = 40;  // narrow the bracket to 1e-12 of its width
  const double nearest = std::max(nearest_share * std::abs(start), least_distance);
  for (int doubling = 0; std::ldexp(nearest, doubling) < most_distance; ++doubling) {
    for (const int side : {0, 1}) {
      double outer = start + std::ldexp(side == 0 ? nearest : -nearest, doubling);
      const double value = value_at(outer);
      double inner = std::exchange(last[side], outer);
      if (!(std::exchange(last_value[side], value) * std::copysign(1.0, value) <= 0) || std::isnan(value)) continue;
      for (int halving = 0; halving < bisections; ++halving) {
        const double middle = (inner + outer) / 2;
        ((value_at(middle) > 0) == (value > 0) ? outer : inner) = middle;
      }
      // Newton's method distinguishes a root from a pole or a jump.
      if (try_from_here(lane)) return true;
    }
  }
  return false;
}

// Restarts Newton's method from pseudo-random points above, below and around the last solution, at distances of
// many orders of magnitude.
bool LoopSolver::try_other_starts(int lane) {
  const Lane& own = lanes_[lane];
  int attempt = 0;
  for (const double reach : {1e-3, 1.0, 1e-6, 1e3, 1e-9, 1e6}) {
    for (const double bias : {1.0, -1.0, 0.0, 0.0}) {
      ++attempt;
      for (int i = 0; i < size_; ++i) {
        const double scatter = normal_number(attempt, i);
        const double scale = own.scales[i] > 0 ? own.scales[i] : 1;
        unknown(i, lane) = own.start[i] + reach * scale * (bias == 0 ? scatter : bias + 0.2 * scatter);
      }
      const std::vector<double> scales = own.scales;
      if (try_from_here(lane)) return true;
      lanes_[lane].scales = scales;
    }
  }
  return false;
}

void LoopSolver::trace_magnitudes(int lane, std::span<double> magnitudes) {
  registers_.run(loop_.iteration.code);
  sensim::trace_magnitudes(loop_.iteration.code, registers_.values.data(), registers_.lanes, lane, magnitudes);
  if (!factor(lane)) return;
  // The residuals' rounding errors are mapped to the unknowns. Uneven factors keep them from cancelling.
  for (int i = 0; i < size_; ++i) {
    trial_[i] = magnitudes[loop_.iteration.results[i]] * (1 + 0.3 * normal_number(0, i));
  }
  lanes_[lane].factors.solve(trial_);
  for (int i = 0; i < size_; ++i) magnitudes[loop_.first + i] = std::abs(trial_[i]);
}

}  // namespace sensim
