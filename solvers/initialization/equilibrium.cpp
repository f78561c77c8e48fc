#include "solvers/initialization/equilibrium.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/compiler/assumed_leaks.hpp"
#include "core/compiler/operating_point.hpp"
#include "solvers/evaluation/checks.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/events/events.hpp"
#include "solvers/initialization/start.hpp"
#include "solvers/initialization/steady_state.hpp"
#include "solvers/initialization/trajectory.hpp"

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

  void settle() { rest = find_steady_state(evaluator, settings.stop - settings.start, events); }

  bool follows_rate_of_input() {
    const int column = system->size() + perturbation_orders * system->model.perturbed_delays + 1;
    evaluator.run(system->small_signal);
    for (std::size_t i = 0; i < system->small_signal_places.size(); ++i) {
      const std::pair<int, int> place = system->small_signal_places[i];
      const bool is_by_rate = place.first < system->size() && place.second == column;
      if (is_by_rate && std::abs(evaluator.result(system->small_signal, i)) > 0) return true;
    }
    return false;
  }

  // Sets the first `to.size()` tunables. Where the states answer to the rate of the last, as where an input
  // squeezes two volumes that are joined, it moves in a quick ramp and they follow. A jump would make or lose gas.
  void set_tunables(const std::vector<double>& to) {
    const std::size_t ramped = to.size() - 1;
    const double from = to.empty() ? 0 : tunables[ramped];
    std::ranges::copy(to, tunables.begin());
    const std::size_t rate = tunables.size() - perturbation_orders + 1;
    if (!to.empty() && from != to[ramped] && follows_rate_of_input()) {
      constexpr double ramp_share = 1e-6;  // of the run; too short for the model to ring
      const double duration = ramp_share * (settings.stop - settings.start);
      std::vector<double> moving = tunables;
      moving[rate] = (to[ramped] - from) / duration;
      const auto change = [&](double share) {
        moving[ramped] = std::lerp(from, to[ramped], share);
        evaluator.set_tunables(moving);
        evaluator.update_held();
      };
      seal_leaks(evaluator, true);
      Trajectory ramp(evaluator, &*events, duration, std::vector<double>(system->states));
      const bool followed = ramp.drive(duration, change);
      seal_leaks(evaluator, false);
      if (!followed && rest.depends_on_start) {
        throw_at(evaluator, {&system->model.diagram->yaml.where},
                 "the states cannot follow the change of the input");
      }
    }
    evaluator.set_tunables(tunables);
  }

  // A switch that rests on an edge gives each output the mean of its values on either side.
  std::vector<double> mean_outputs() {
    const auto read = [&] {
      std::vector<double> values(system->model.outputs.size());
      evaluator.update_held();
      if (!evaluator.run(system->outputs) || !evaluator.collect(system->outputs, values)) throw_fault(evaluator);
      return values;
    };
    for (const Edge& edge : rest.edges) evaluator.held()[edge.owner] = edge.low + std::round(edge.share);
    const std::vector<double> base = read();
    std::vector<double> means = base;
    for (const Edge& edge : rest.edges) {
      if (!edge.slides()) continue;
      const double nearer = std::round(edge.share);
      evaluator.held()[edge.owner] = edge.low + 1 - nearer;
      const std::vector<double> other = read();
      evaluator.held()[edge.owner] = edge.low + nearer;
      for (std::size_t i = 0; i < means.size(); ++i) {
        means[i] += std::abs(edge.share - nearer) * (other[i] - base[i]);
      }
    }
    evaluator.update_held();
    return means;
  }

  // The entries of `System::small_signal`. A rest that was found with the leaks sealed is linearised without them,
  // unless the equations need them, as an algebraic loop or an inductor behind an open contact does.
  std::vector<double> slopes() {
    const auto read = [&](bool sealed) {
      seal_leaks(evaluator, sealed);
      evaluator.run(system->rates);
      evaluator.run(system->outputs);
      evaluator.run(system->small_signal);
      std::vector<double> all(system->small_signal_places.size());
      for (std::size_t i = 0; i < all.size(); ++i) all[i] = evaluator.result(system->small_signal, i);
      return all;
    };
    if (!rest.depends_on_start || leak_seals(system->model).empty()) return read(false);
    std::vector<double> sealed = read(true);
    std::vector<double> leaking = read(false);
    constexpr double leak_alone = 1e-15;  // a slope that sealing changes by this factor was nothing but the leak
    for (std::size_t i = 0; i < sealed.size(); ++i) {
      const int row = system->small_signal_places[i].first;
      const bool vanishes = std::abs(sealed[i]) < leak_alone * std::abs(leaking[i]);
      const bool explodes = !(leak_alone * std::abs(sealed[i]) <= std::abs(leaking[i]));
      if (explodes || (vanishes && row >= system->states && row < system->size())) return leaking;
      if (vanishes) sealed[i] = 0;
    }
    return sealed;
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
      if (column >= system->size() && delay < system->model.perturbed_delays) {
        reads[row].push_back(delay_row(delay));
      }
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
  SteadyState rest;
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
  std::vector<double> between(tunables.size());
  constexpr double longest = 0.125;  // as a fraction of the way
  constexpr double shortest = 1e-3;  // a failure at a shorter step is final
  std::vector<Diagnostic> warnings;  // a doubt about the way there holds for its end too
  double step = longest;
  for (double done = 0; done < 1;) {
    const double next = std::min(done + step, 1.0);
    const auto kept = s.evaluator.registers.values;
    const std::vector<double> kept_tunables = s.tunables;
    const Events kept_events = *s.events;
    for (std::size_t i = 0; i < tunables.size(); ++i) between[i] = std::lerp(from[i], tunables[i], next);
    try {
      s.set_tunables(between);
      s.settle();
      if (warnings.empty() && s.rest.edges.empty()) warnings = s.rest.warnings;
      done = next;
      step = std::min(2 * step, longest);
    } catch (const RunError&) {
      if (step < shortest) throw;
      s.evaluator.registers.values = kept;
      s.tunables = kept_tunables;
      s.events.emplace(kept_events);
      step /= 4;
    }
  }
  // A state that was reached from far larger values still has their rounding error, so it is solved once more.
  s.settle();
  if (s.rest.warnings.empty()) s.rest.warnings = std::move(warnings);
}

bool Equilibrium::depends_on_start() const { return state_->rest.depends_on_start; }

std::vector<double> Equilibrium::outputs() {
  const System& system = *state_->system;
  if (std::ranges::any_of(system.sampled_by, [](int event) { return event != no_index; })) {
    return state_->outputs_after_running();
  }
  return state_->mean_outputs();
}

std::vector<Diagnostic> Equilibrium::warnings() {
  std::vector<std::vector<Diagnostic>> all{state_->rest.warnings};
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
  for (const Edge& edge : state_->rest.edges) {
    if (!edge.slides()) continue;
    throw RunError(model.blame(model.switches[edge.owner].origin,
                               "the model rests on an edge where this switches, so it has no linear form",
                               "Leave the switching out, or measure the response to sines with 'amplitude'."));
  }

  LinearModel linear{.unknowns = size};
  for (const VariableId id : system.sorted.states) linear.states.push_back(model.name_of(id));
  linear.may_conserve = state_->rest.depends_on_start;
  const std::vector<double> slopes = state_->slopes();
  evaluator.run(system.outputs);
  std::vector<int> rows(system.sampled_by.size(), no_index);
  std::iota(rows.begin(), rows.begin() + size, 0);
  for (int delay = 0; delay < model.perturbed_delays; ++delay) {
    rows[state_->delay_row(delay)] = size + delay;
    linear.delays.push_back(evaluator.result(system.outputs, state_->delay_row(delay) + 1 - size));
  }
  if (output) rows[output_row] = linear.size();
  if (system.unknowns[0] == no_index) linear.terms.push_back({0, 0, 0, 1});

  for (std::size_t i = 0; i < system.small_signal_places.size(); ++i) {
    const auto [row, column] = system.small_signal_places[i];
    const double slope = slopes[i];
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
