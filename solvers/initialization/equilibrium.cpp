#include "solvers/initialization/equilibrium.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/compiler/operating_point.hpp"
#include "solvers/evaluation/checks.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/events/events.hpp"
#include "solvers/initialization/start.hpp"

namespace sensim {

struct Equilibrium::State {
  State(std::shared_ptr<const System> shared, const RunSettings& given, std::vector<double> values)
      : system(std::move(shared)),
        settings(given),
        tunables(with_perturbations(std::move(values))),
        evaluator(system, tunables, 1, 1e-9) {}

  std::vector<double> with_perturbations(std::vector<double> values) const {
    values.resize(system->model.tunables.size());
    return values;
  }

  // Finds the steady state. Events that it triggers, such as a relay's, may move it again.
  void settle() {
    constexpr int most_rounds = 50;  // after these the model is taken to oscillate
    for (int round = 0;; ++round) {
      find_steady_state(evaluator, settings.stop - settings.start);
      const auto held = evaluator.registers.range(system->layout.discrete, system->model.discrete.size());
      const std::vector<double> before(held.begin(), held.end());
      const bool was_reset = events->handle().reset_states;
      const auto changed = std::ranges::mismatch(before, held).in1;
      if (changed == before.end() && !was_reset) return;
      if (round < most_rounds) continue;
      const VariableId id = was_reset ? system->unknowns[0] : system->model.discrete[changed - before.begin()];
      throw RunError(system->model.blame(
          system->model.origin_of(id),
          fmt::format("there is no steady state: events keep changing {}", system->model.name_of(id)),
          "The model oscillates by itself; run it instead."));
    }
  }

  // A model with clocks has no algebraic steady state, so it is run until its outputs are constant.
  std::vector<double> outputs_after_running() const {
    RunSettings running = settings;
    constexpr double loosest_rtol = 1e-8;  // well below the spread that is allowed
    running.rtol = std::min(settings.rtol, loosest_rtol);
    running.period = (settings.stop - settings.start) / 8;
    for (std::size_t i = 0; i < system->model.events.size(); ++i) {
      running.period = std::max(running.period, 2 * events->period(i));
    }
    running.stop = running.start + running.period;
    // Several rows, as a limit cycle could happen to fit the period.
    constexpr int rows = 23;
    int written = 0;
    std::vector<double> first;
    std::vector<double> spreads(system->model.outputs.size());
    const auto take = [&](double /*time*/, std::span<const double> values) {
      if (written++ == 0) first.assign(values.begin(), values.end());
      for (std::size_t i = 0; i < values.size(); ++i) {
        spreads[i] = std::max(spreads[i], std::abs(values[i] - first[i]));
      }
    };
    RunLog log;
    const auto next = [&] { return written < rows ? running.start + running.period * written / rows : unbounded; };
    try {
      simulate(system, running, tunables, 1, {next, take}, log);
    } catch (const RunError& error) {
      throw RunError({error.diagnostic().where,
                      "there is no steady state: with its sources held, the sampled model does not come to rest",
                      error.diagnostic().message});
    }
    // An output counts as constant within this share of its value, or within this amount in SI if it is near zero.
    constexpr double most_relative_spread = 1e-5;
    constexpr double most_absolute_spread = 1e-12;
    for (std::size_t i = 0; i < first.size(); ++i) {
      if (spreads[i] <= most_relative_spread * std::abs(first[i]) || spreads[i] < most_absolute_spread) continue;
      const Output& output = system->model.outputs[i];
      throw RunError(system->model.blame(
          output.origin,
          fmt::format("there is no steady state: {} goes on changing with the clocks", output.name)));
    }
    return first;
  }

  // Throws `RunError` if one of the `wanted` rows of the linear model depends on a sampled value.
  void refuse_sampled(std::vector<int> wanted) const {
    std::vector<std::vector<int>> reads(system->sampled_by.size());
    for (const auto& [row, column] : system->small_signal_places) {
      if (column < system->size()) reads[row].push_back(column);
      const int delay = (column - system->size()) / perturbation_orders;
      if (column >= system->size() && delay < system->model.perturbed_delays)
        reads[row].push_back(delay_row(delay));
    }
    std::vector<bool> seen(reads.size());
    while (!wanted.empty()) {
      const int row = wanted.back();
      wanted.pop_back();
      if (seen[row]) continue;
      seen[row] = true;
      wanted.insert(wanted.end(), reads[row].begin(), reads[row].end());
      if (system->sampled_by[row] == no_index) continue;
      throw RunError(
          system->model.blame(system->model.events[system->sampled_by[row]].origin,
                              "the model acts on what this clock samples, so it has no linear form",
                              "Look before the sampler, or measure the response to sines with 'amplitude'."));
    }
  }

  int delay_row(int delay) const {
    return static_cast<int>(system->sampled_by.size()) - 2 * (system->model.perturbed_delays - delay);
  }

  std::shared_ptr<const System> system;
  RunSettings settings;
  std::vector<double> tunables;
  Evaluator evaluator;
  std::optional<Events> events;
};

Equilibrium::Equilibrium(std::shared_ptr<const System> system, const RunSettings& settings,
                         std::vector<double> tunables)
    : state_(std::make_unique<State>(std::move(system), settings, std::move(tunables))) {
  state_->settings.steady_start = false;
  std::vector<std::vector<Diagnostic>> warnings(1);
  Checks(state_->evaluator).check(Checks::Scope::parameters, warnings);
  find_start(state_->evaluator, state_->settings);
  state_->events.emplace(state_->evaluator, state_->settings);
  state_->settle();
}

Equilibrium::~Equilibrium() = default;

void Equilibrium::move_to(const std::vector<double>& tunables) {
  State& s = *state_;
  const std::vector<double> from = s.tunables;
  constexpr double longest = 0.125;  // as a fraction of the way
  constexpr double shortest = 1e-3;  // a failure at a shorter step is final
  double step = longest;
  for (double done = 0; done < 1;) {
    const double next = std::min(done + step, 1.0);
    const auto kept = s.evaluator.registers.values;
    for (std::size_t i = 0; i < tunables.size(); ++i) s.tunables[i] = std::lerp(from[i], tunables[i], next);
    s.evaluator.set_tunables(s.tunables);
    try {
      s.settle();
      done = next;
      step = std::min(2 * step, longest);
    } catch (const RunError&) {
      if (step < shortest) throw;
      s.evaluator.registers.values = kept;
      step /= 4;
    }
  }
  // A state that was reached from far larger values still has their rounding error, so it is solved once more.
  s.settle();
}

std::vector<double> Equilibrium::outputs() {
  const System& system = *state_->system;
  if (std::ranges::any_of(system.sampled_by, [](int event) { return event != no_index; })) {
    return state_->outputs_after_running();
  }
  std::vector<double> values(system.model.outputs.size());
  if (!state_->evaluator.run(system.outputs) || !state_->evaluator.collect(system.outputs, values)) {
    throw_fault(state_->evaluator);
  }
  return values;
}

std::vector<Diagnostic> Equilibrium::warnings() {
  std::vector<std::vector<Diagnostic>> all(1);
  Checks checks(state_->evaluator);
  checks.check(Checks::Scope::parameters, all);
  checks.check(Checks::Scope::rest, all);
  return all[0];
}

LinearModel Equilibrium::linearise(std::optional<std::size_t> output) {
  const System& system = *state_->system;
  const FlatModel& model = system.model;
  Evaluator& evaluator = state_->evaluator;
  const int size = system.size();
  const int output_row = output ? size + static_cast<int>(*output) : no_index;
  std::vector<int> wanted(output ? 1 : size, output_row);
  if (!output) std::iota(wanted.begin(), wanted.end(), 0);
  state_->refuse_sampled(wanted);

  LinearModel linear{.unknowns = size};
  for (const VariableId id : system.sorted.states) linear.states.push_back(model.name_of(id));
  evaluator.run(system.rates);
  evaluator.run(system.outputs);
  std::vector<int> rows(system.sampled_by.size(), no_index);
  std::iota(rows.begin(), rows.begin() + size, 0);
  for (int delay = 0; delay < model.perturbed_delays; ++delay) {
    rows[state_->delay_row(delay)] = size + delay;
    linear.delays.push_back(evaluator.result(system.outputs, state_->delay_row(delay) + 1 - size));
  }
  if (output) rows[output_row] = linear.size();
  if (system.unknowns[0] == no_index) linear.terms.push_back({0, 0, 0, 1});

  evaluator.run(system.small_signal);
  for (std::size_t i = 0; i < system.small_signal_places.size(); ++i) {
    const auto [row, column] = system.small_signal_places[i];
    const double slope = evaluator.result(system.small_signal, i);
    if (rows[row] == no_index || slope == 0) continue;
    if (!std::isfinite(slope)) {
      const VariableId id = system.unknowns[row < size ? row : 0];
      throw RunError(model.blame(row < size ? model.origin_of(id) : model.outputs[row - size].origin,
                                 fmt::format("the equation for {} has an infinite slope at the operating point",
                                             row < size ? model.name_of(id) : model.outputs[row - size].name),
                                 "Move the operating point, or measure the response to sines with 'amplitude'."));
    }
    const int perturbation = std::max(column - size, 0);
    linear.terms.push_back({rows[row], std::min(column, size) + perturbation / perturbation_orders,
                            perturbation % perturbation_orders, slope});
  }
  return linear;
}

}  // namespace sensim
