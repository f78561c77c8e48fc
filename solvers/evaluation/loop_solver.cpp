#include "solvers/evaluation/loop_solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/machine/magnitude.hpp"

namespace sensim {
namespace {

constexpr int most_iterations = 200;
constexpr double least_damping = 1e-30;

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
  iterate();

  bool solved = true;
  for (int lane = 0; lane < registers_.lanes; ++lane) {
    if (lanes_[lane].state == State::solved) continue;
    // No shorter step helps Newton off a point where it has no direction, such as an orifice at rest.
    const bool was_singular = singular_;
    const bool hunt = solved && (reach == Reach::anywhere || lanes_[lane].iterations == 0);
    if (hunt) reach_ = Reach::anywhere;
    if (hunt && ((size_ == 1 && bracket(lane)) || try_other_starts(lane))) continue;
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
    bool sound = factor(lane);
    singular_ =
        singular_ || (!sound && std::ranges::all_of(jacobian_, [](double value) { return std::isfinite(value); }));
    for (int i = 0; i < size_; ++i) own.step[i] = -residual(i, lane);
    if (sound) own.factors.solve(own.step);
    for (int i = 0; i < size_; ++i) sound = sound && std::isfinite(own.step[i]);
    for (int i = 0; i < size_; ++i) unknown(i, lane) = sound ? own.step[i] : own.start[i];
    own.state = sound ? State::solved : State::failed;
    solved = solved && sound;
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
      if (own.state == State::iterating && own.damping > 0) judge_step(lane);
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

// The Newton correction with the present factors, and its size against the unknowns where the step began.
double LoopSolver::correction(int lane, std::vector<double>& step) {
  Lane& own = lanes_[lane];
  for (int i = 0; i < size_; ++i) step[i] = -residual(i, lane);
  own.factors.solve(step);
  double norm = 0;
  for (int i = 0; i < size_; ++i) {
    if (!std::isfinite(step[i])) return not_a_number;
    if (step[i] == 0) continue;
    const double reach = std::max(std::abs(own.base[i]), std::abs(own.base[i] + own.step[i]));
    norm = std::max(norm, std::abs(step[i]) / (reach + 1e-3 * own.scales[i] + 1e-300));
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
  if (std::isnan(own.norm) || ++own.iterations > most_iterations) {
    singular_ = !regular && std::ranges::all_of(jacobian_, [](double value) { return std::isfinite(value); });
    own.state = at_rounding_level(lane) ? State::solved : State::failed;
    return;
  }
  // A first step that lands beside another root shows in a slope unlike the one that it left.
  constexpr double most_change_of_slope = 3.2;
  if (own.iterations == 2 && own.foreseen > most_change_of_slope * scaled_size(lane, own.step) + tolerance_) {
    own.state = State::failed;
    return;
  }
  bool negligible = true;
  for (int i = 0; i < size_; ++i) {
    negligible = negligible && std::abs(own.step[i]) <= tolerance_ * std::abs(own.base[i]);
    // Towards a root at zero the unknown itself is no yardstick.
    if (own.scales[i] == 0) own.scales[i] = std::abs(own.base[i]);
  }
  if (negligible) return finish(lane, own.step);
  own.damping = 1;
}

// A step is good if the next correction, with the same factors, is smaller (Deuflhard, "Newton methods for
// nonlinear problems"). That needs no scale for the residuals.
void LoopSolver::judge_step(int lane) {
  Lane& own = lanes_[lane];
  const double norm = correction(lane, trial_);
  own.foreseen = is_bold(lane) ? scaled_size(lane, trial_) : 0;
  if (own.foreseen != 0 && !(norm <= own.norm / 2)) {
    own.state = State::failed;
    return;
  }
  if (norm <= own.norm * (1 - own.damping / 4) || (own.damping < 1e-8 && norm < own.norm)) {
    if (own.damping == 1 && norm <= tolerance_ && norm < own.norm / 2) finish(lane, trial_);
    own.damping = 0;
    return;
  }
  if (own.damping == 1 && at_rounding_level(lane)) {
    own.state = State::solved;
    return;
  }
  own.damping *= own.damping > 0.1 ? 0.5 : 0.1;
  if (own.damping < least_damping) own.state = State::failed;
}

double LoopSolver::scaled_size(int lane, const std::vector<double>& step) const {
  double size = 0;
  for (int i = 0; i < size_; ++i) {
    if (lanes_[lane].scales[i] > 0) size = std::max(size, std::abs(step[i]) / lanes_[lane].scales[i]);
  }
  return size;
}

bool LoopSolver::is_bold(int lane) const {
  return loop_.many_roots && reach_ == Reach::near && lanes_[lane].iterations == 1 &&
         scaled_size(lane, lanes_[lane].step) > 1e-4;
}

bool LoopSolver::at_rounding_level(int lane) {
  std::vector<double>& magnitudes = registers_.zeroed_scratch;
  magnitudes.resize(std::max(magnitudes.size(), registers_.values.size() / registers_.lanes));
  sensim::trace_magnitudes(loop_.iteration.code, registers_.values.data(), registers_.lanes, lane, magnitudes);
  bool level = true;
  for (int i = 0; i < size_; ++i) {
    level = level && std::abs(residual(i, lane)) <= 1e-14 * magnitudes[loop_.iteration.results[i]];
  }
  for (const Instruction& in : loop_.iteration.code) magnitudes[in.result] = 0;
  return level;
}

bool LoopSolver::try_from_here(int lane) {
  lanes_[lane].state = State::iterating;
  iterate();
  return lanes_[lane].state == State::solved;
}

// Looks outward on both sides for the nearest change of sign, and closes in on it.
bool LoopSolver::bracket(int lane) {
  const auto value_at = [&](double z) {
    unknown(0, lane) = z;
    registers_.run(loop_.iteration.code);
    return residual(0, lane);
  };
  const double start = lanes_[lane].start[0];
  std::array<double, 2> last{start, start};
  std::array<double, 2> last_value{value_at(start), value_at(start)};
  const double nearest = std::max(1e-4 * std::abs(start), 1e-24);
  for (int doubling = 0; std::ldexp(nearest, doubling) < 1e24; ++doubling) {
    for (const int side : {0, 1}) {
      double outer = start + std::ldexp(side == 0 ? nearest : -nearest, doubling);
      const double value = value_at(outer);
      double inner = std::exchange(last[side], outer);
      if (!(std::exchange(last_value[side], value) * std::copysign(1.0, value) <= 0) || std::isnan(value)) continue;
      for (int halving = 0; halving < 40; ++halving) {
        const double middle = (inner + outer) / 2;
        ((value_at(middle) > 0) == (value > 0) ? outer : inner) = middle;
      }
      // Newton tells a root from a pole or a jump.
      if (try_from_here(lane)) return true;
    }
  }
  return false;
}

bool LoopSolver::try_other_starts(int lane) {
  const Lane& own = lanes_[lane];
  int attempt = 0;
  for (const double reach : {1e-3, 1.0, 1e-6, 1e3, 1e-9, 1e6}) {
    for (const double lean : {1.0, -1.0, 0.0, 0.0}) {
      ++attempt;
      for (int i = 0; i < size_; ++i) {
        const double scatter = normal_number(attempt, i);
        const double scale = own.scales[i] > 0 ? own.scales[i] : 1;
        unknown(i, lane) = own.start[i] + reach * scale * (lean == 0 ? scatter : lean + 0.2 * scatter);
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
  for (int i = 0; i < size_; ++i) {
    trial_[i] = magnitudes[loop_.iteration.results[i]] * (1 + 0.3 * normal_number(0, i));
  }
  lanes_[lane].factors.solve(trial_);
  for (int i = 0; i < size_; ++i) magnitudes[loop_.first + i] = std::abs(trial_[i]);
}

}  // namespace sensim
