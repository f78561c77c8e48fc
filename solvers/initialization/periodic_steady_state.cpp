#include "solvers/initialization/periodic_steady_state.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr std::size_t most_cycles = 20000;
constexpr std::size_t least_stagnant_cycles = 12;  // without a new least change, before the search ends

}  // namespace

PeriodicSteadyState::PeriodicSteadyState(Evaluator& evaluator, const RunSettings& settings)
    : evaluator_(evaluator),
      settings_(settings),
      last_(present_values()),
      increments_(last_.size()),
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

// A change that is still passing through the delays shows in none of the values, so the run must outlast them.
double PeriodicSteadyState::total_delay() {
  const Program& times = evaluator_.system().delay_times;
  evaluator_.run(times);
  double sum = 0;
  for (std::size_t i = 0; i < times.results.size(); ++i) sum += evaluator_.result(times, i);
  return sum;
}

bool PeriodicSteadyState::has_converged() {
  const System& system = evaluator_.system();
  const std::size_t outputs = system.model.outputs.size() * evaluator_.lanes();
  const std::vector<double> values = present_values();
  std::vector<double> rounding;
  for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
    std::ranges::copy(evaluator_.magnitudes(system.outputs, lane), std::back_inserter(rounding));
  }
  constexpr double least_share_of_terms = 1e-3;  // gives a size to an output whose terms cancel
  double change = 0;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double increment = values[i] - last_[i];
    const double terms =
        i < outputs ? rounding[i % evaluator_.lanes() * system.model.outputs.size() + i / evaluator_.lanes()] : 0;
    double own = increment == 0 ? 0 : std::abs(increment) / std::max(sizes_[i], least_share_of_terms * terms);
    if (i >= outputs && increment != 0) {
      own = std::min(own, std::abs(increment - increments_[i]) / std::abs(increment));
    }
    if (own > change) worst = i;
    change = std::max(change, own);
    increments_[i] = increment;
    // The size fades only slowly, so a value that decays to zero is judged against what it once was.
    constexpr double size_memory = 0.999;
    sizes_[i] *= size_memory;
  }
  last_ = values;
  changes_.push_back(change);
  const std::size_t count = changes_.size();
  constexpr double least_progress = 0.999;  // a change must fall below this share of the least so far
  if (change < least_progress * changes_[best_] || evaluator_.time() - settings_.start <= 2 * total_delay()) {
    best_ = count - 1;
  }
  if (count < 2 || evaluator_.time() - settings_.start <= 2 * total_delay()) return false;

  // A small change may be the first of very many, so their sum is estimated as a geometric series.
  const std::size_t back = std::max<std::size_t>(count / 4, 1);
  const double ratio = std::pow(change / changes_[count - 1 - back], 1 / static_cast<double>(back));
  constexpr double negligible_in_rtol = 1e-3;  // so small a change is accepted whatever the ratio
  constexpr int most_remainder_in_rtol = 10;   // about the error of a whole run
  if (change <= negligible_in_rtol * settings_.rtol ||
      (ratio < 1 && change / (1 - ratio) <= most_remainder_in_rtol * settings_.rtol)) {
    return true;
  }
  if (count - 1 - best_ < std::max(least_stagnant_cycles, count / 3) && count < most_cycles) return false;
  // The solver's own error differs from cycle to cycle, and sets a floor.
  constexpr int noise_floor_in_rtol = 100;
  if (change <= noise_floor_in_rtol * settings_.rtol && count < most_cycles) return true;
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
