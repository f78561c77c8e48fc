#include "solvers/initialization/periodic_steady_state.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr std::size_t most_cycles = 20000;
constexpr std::size_t least_patience = 12;

}  // namespace

PeriodicSteadyState::PeriodicSteadyState(Evaluator& evaluator, const RunSettings& settings)
    : evaluator_(evaluator),
      settings_(settings),
      last_(present_values()),
      gains_(last_.size()),
      sizes_(last_.size()) {}

std::vector<double> PeriodicSteadyState::present_values() {
  const System& system = evaluator_.system();
  std::vector<double> values(system.model.outputs.size() * evaluator_.lanes());
  if (!evaluator_.run(system.outputs) || !evaluator_.collect(system.outputs, values)) throw_fault(evaluator_);
  // Where the choice of states may change, they cannot be compared.
  if (!system.constraints.varying) std::ranges::copy(evaluator_.states(), std::back_inserter(values));
  std::ranges::copy(evaluator_.registers.range(system.layout.discrete, system.model.discrete.size()),
                    std::back_inserter(values));
  return values;
}

void PeriodicSteadyState::note_step() {
  const std::vector<double> values = present_values();
  for (std::size_t i = 0; i < values.size(); ++i) {
    sizes_[i] = std::max({sizes_[i], std::abs(values[i]), std::abs(last_[i])});
  }
}

// What is on its way through the delays shows in none of the values.
double PeriodicSteadyState::longest_memory() {
  const Program& times = evaluator_.system().delay_times;
  evaluator_.run(times);
  double sum = 0;
  for (std::size_t i = 0; i < times.results.size(); ++i) sum += evaluator_.result(times, i);
  return sum;
}

bool PeriodicSteadyState::repeat() {
  const System& system = evaluator_.system();
  const std::size_t outputs = system.model.outputs.size() * evaluator_.lanes();
  const std::vector<double> values = present_values();
  std::vector<double> rounding;
  for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
    std::ranges::copy(evaluator_.magnitudes(system.outputs, lane), std::back_inserter(rounding));
  }
  double change = 0;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double gain = values[i] - last_[i];
    const double terms =
        i < outputs ? rounding[i % evaluator_.lanes() * system.model.outputs.size() + i / evaluator_.lanes()] : 0;
    double own = gain == 0 ? 0 : std::abs(gain) / std::max(sizes_[i], 1e-3 * terms);
    if (i >= outputs && gain != 0) own = std::min(own, std::abs(gain - gains_[i]) / std::abs(gain));
    if (own > change) worst = i;
    change = std::max(change, own);
    gains_[i] = gain;
    // What dies away to nothing is judged against what it once was.
    sizes_[i] *= 0.999;
  }
  last_ = values;
  changes_.push_back(change);
  const std::size_t count = changes_.size();
  if (change < 0.999 * changes_[best_] || evaluator_.time() - settings_.start <= 2 * longest_memory()) {
    best_ = count - 1;
  }
  if (count < 2 || evaluator_.time() - settings_.start <= 2 * longest_memory()) return false;

  // A small change may be the first of very many, so their sum is judged, from how fast they have been falling.
  const std::size_t back = std::max<std::size_t>(count / 4, 1);
  const double ratio = std::pow(change / changes_[count - 1 - back], 1 / static_cast<double>(back));
  if (change <= 1e-3 * settings_.rtol || (ratio < 1 && change / (1 - ratio) <= 10 * settings_.rtol)) return true;
  if (count - 1 - best_ < std::max(least_patience, count / 3) && count < most_cycles) return false;
  // The solver's own error differs from cycle to cycle, and sets a floor.
  if (change <= 100 * settings_.rtol && count < most_cycles) return true;
  give_up(worst / evaluator_.lanes(), change);
}

void PeriodicSteadyState::give_up(std::size_t worst, double change) {
  const System& system = evaluator_.system();
  const FlatModel& model = system.model;
  std::vector<VariableId> variables(system.unknowns.begin(),
                                    system.unknowns.begin() + (system.constraints.varying ? 0 : system.states));
  variables.insert(variables.end(), model.discrete.begin(), model.discrete.end());
  const bool is_output = worst < model.outputs.size();
  const VariableId id = is_output ? no_index : variables[worst - model.outputs.size()];
  throw RunError(model.blame(
      is_output ? model.outputs[worst].origin : model.origin_of(id),
      fmt::format(
          "the cycle does not repeat: after {} of {:.6g} s, {} still changes by {:.2g} % from one to the next",
          count_of(changes_.size(), "period"), settings_.period,
          is_output ? model.outputs[worst].name : model.name_of(id), 100 * change),
      "See that every source and clock fits the period a whole number of times, and that the model neither drifts "
      "nor "
      "oscillates by itself."));
}

}  // namespace sensim
