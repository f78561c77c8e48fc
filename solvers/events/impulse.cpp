#include "solvers/events/impulse.hpp"

#include <cmath>

#include "solvers/evaluation/variable_values.hpp"
#include "solvers/events/events.hpp"

namespace sensim {
namespace {

constexpr double impulse_share = 1e-12;  // of the run: how long the impulse is taken to last

}  // namespace

Impulse::Impulse(const Evaluator& evaluator, double rtol, double span)
    : homotopy_(with_offsets(evaluator.system())),
      trial_(homotopy_.system, std::vector<double>(homotopy_.system->model.tunables.size()), 1, rtol),
      rtol_(rtol),
      speed_(1 / (impulse_share * span)) {}

// Puts the constraints at this share of their way, and lets them move at this speed.
bool Impulse::set_place(double progress, double speed) {
  std::vector<double> all = tunables_;
  for (const double offset : offsets_) all.insert(all.end(), {(1 - progress) * offset, speed * offset});
  trial_.set_tunables(all);
  trial_.update_held();
  return trial_.run(trial_.system().rates, Reach::anywhere);
}

// The change of the states with the progress. It exists only if their rates grow in proportion to the speed.
bool Impulse::slope(double progress, const States& states, States& into) {
  const Program& rates = trial_.system().rates;
  std::ranges::copy(states, trial_.states().begin());
  set_place(progress, speed_);
  if (settle_switches(trial_) != no_index) return false;
  std::array<States, 3> at_speed{into, into, into};
  for (int k = 0; k < 3; ++k) {
    if (!set_place(progress, k * speed_) || !trial_.collect(rates, at_speed[k])) return false;
  }
  constexpr double rounding_share = 1e-12;  // of a rate's terms
  const std::vector<double> terms = trial_.magnitudes(rates);
  for (std::size_t i = 0; i < into.size(); ++i) {
    into[i] = (at_speed[2][i] - at_speed[1][i]) / speed_;
    const double slower = (at_speed[1][i] - at_speed[0][i]) / speed_;
    noise_[i] = std::max(noise_[i], rounding_share * terms[i] / speed_);
    has_limit_ =
        has_limit_ && std::abs(into[i] - slower) <= rtol_ * (std::abs(into[i]) + std::abs(states[i])) + noise_[i];
  }
  return has_limit_;
}

// The classical Runge-Kutta method, in equal steps.
bool Impulse::integrate(int steps, States& states) {
  constexpr std::array nodes{0.0, 0.5, 0.5, 1.0};
  constexpr std::array weights{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  States change(states.size());
  for (int step = 0; step < steps; ++step) {
    const States start = states;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      States stage = start;
      for (std::size_t i = 0; i < stage.size(); ++i) stage[i] += nodes[k] * change[i] / steps;
      if (!slope((step + nodes[k]) / steps, stage, change)) return false;
      for (std::size_t i = 0; i < stage.size(); ++i) states[i] += weights[k] * change[i] / steps;
    }
  }
  return true;
}

// A jump in a variable whose second derivative is needed would take the derivative of an impulse.
bool Impulse::moves_a_position(const std::vector<double>& before) {
  const std::vector<Variable>& variables = trial_.system().model.variables;
  const std::vector<double> after = variable_values(trial_);
  constexpr int least_jump_in_rtol = 10;  // a smaller change may be the solver's own error
  for (std::size_t id = 0; id < variables.size(); ++id) {
    const VariableId rate = variables[id].rate;
    if (rate == no_index || variables[rate].rate == no_index) continue;
    const double travel = std::fmax(std::abs(before[rate]), std::abs(after[rate])) / speed_;
    if (std::abs(after[id] - before[id]) > least_jump_in_rtol * rtol_ * std::abs(before[id]) + travel) return true;
  }
  return false;
}

Impulse::Outcome Impulse::carry(Evaluator& evaluator, std::vector<double> before) {
  tunables_.assign(evaluator.tunables().begin(), evaluator.tunables().end());
  trial_.take_values(evaluator);
  const std::vector<double> known = before;
  std::ranges::replace_if(
      before, [](double value) { return !std::isfinite(value); }, 0);
  offsets_ = interpret(evaluator, homotopy_.residuals, before);
  if (std::ranges::all_of(offsets_, [](double offset) { return offset == 0; })) {
    set_place(1, 0);
    return moves_a_position(known) ? Outcome::impossible : Outcome::carried;
  }
  set_place(0, speed_);
  if (settle_switches(trial_) == no_index && !trial_.has_structure()) {
    std::copy_n(trial_.held().begin(), evaluator.system().index_reduced->model.switches.size(),
                evaluator.held().begin());
    evaluator.update_held();
    return Outcome::blocked;
  }

  // The steps are halved until the result stands.
  constexpr int most_steps = 4096;
  const States start(evaluator.states().begin(), evaluator.states().end());
  States coarse(start.size(), not_a_number);
  noise_.assign(start.size(), 0);
  has_limit_ = true;
  for (int steps = 1; steps <= most_steps && has_limit_; steps *= 2) {
    States fine = start;
    if (!integrate(steps, fine)) continue;
    bool stands = true;
    for (std::size_t i = 0; i < fine.size(); ++i) {
      stands =
          stands && std::abs(fine[i] - coarse[i]) <= rtol_ * (std::abs(fine[i]) + std::abs(start[i])) + noise_[i];
    }
    coarse = fine;
    if (!stands) continue;
    std::ranges::copy(fine, trial_.states().begin());
    if (!set_place(1, 0) || moves_a_position(known)) break;
    std::ranges::copy(trial_.unknowns(), evaluator.unknowns().begin());
    return Outcome::carried;
  }
  return Outcome::impossible;
}

}  // namespace sensim
