#include "solvers/integrators/runaway_guard.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

void RunawayGuard::look(double target) {
  // Sampling keeps the cost low, and a prime seldom keeps time with an oscillation.
  constexpr std::size_t steps_between_looks = 31;
  const std::size_t size = static_cast<std::size_t>(evaluator_.system().states) * evaluator_.lanes();
  growth_.resize(size);
  for (std::size_t i = 0; i < size; ++i) {
    growth_[i].peak = std::max(growth_[i].peak, std::abs(evaluator_.registers.values[i]));
  }
  if (steps_ == window_end_) end_window(target);
  next_look_ = std::min(steps_ + steps_between_looks, window_end_);
}

void RunawayGuard::end_window(double target) {
  // A sweep of frequency that is linear in time lengthens each window by the root of 2, and is no runaway.
  constexpr double most_lengthening = 1.25;
  constexpr double least_growth = 1.25;  // of a state in a window; one that sets the pace doubles
  constexpr int windows_of_evidence = 4;
  const double length = evaluator_.time() - window_start_;
  slowing_ <<= 1;
  slowing_[0] = length < most_lengthening * last_length_;
  for (Growth& state : growth_) {
    state.windows = state.peak > least_growth * state.last_peak ? state.windows + 1 : 0;
    state.last_peak = std::exchange(state.peak, 0);
  }

  const auto longest_growing = std::ranges::max_element(growth_, {}, &Growth::windows);
  if (std::cmp_greater_equal(slowing_.count(), windows_of_evidence) &&
      longest_growing->windows >= windows_of_evidence && is_out_of_reach(target, length)) {
    const FlatModel& model = evaluator_.system().model;
    const VariableId id = evaluator_.system().unknowns[(longest_growing - growth_.begin()) / evaluator_.lanes()];
    const double step = 2 * length / static_cast<double>(steps_);
    throw_at(
        evaluator_, model.origin_of(id),
        fmt::format("the solution is unstable: {} has grown to {}, and the steps have shrunk with it to {:.2g} s",
                    model.names_of({id}).back(),
                    with_unit(longest_growing->last_peak, si_unit(model.variables[id].dimension)), step),
        {"Look for positive feedback or negative damping, or stop earlier. If the growth is meant and comes to "
         "an end, allow for such steps with {}.",
         {{.key = "max_step", .values = {fmt::format("{:.0e} s", step)}}}});
  }
  window_start_ = evaluator_.time();
  last_length_ = length;
  window_end_ *= 2;
}

bool RunawayGuard::is_out_of_reach(double target, double length) const {
  // The growth may yet level off, so a run is first given about a second of a small model's work.
  constexpr std::size_t fewest_steps_alone = 1'000'000;
  constexpr std::size_t fewest_steps_in_lanes = 100'000;
  if (steps_ < (evaluator_.lanes() > 1 ? fewest_steps_in_lanes : fewest_steps_alone)) return false;
  // Steps that are not far below the longest one allowed are what the user expects.
  constexpr double expected_share = 0.01;
  auto steps = static_cast<double>(steps_);
  if (length > expected_share * settings_.longest_step() * steps / 2) return false;

  constexpr double most_steps = 3e7;  // the same as for steps that have collapsed, in `Stepper`
  const double lengthening = std::max(length / last_length_, 1.0);
  double reached = evaluator_.time();
  do {
    length *= lengthening;
    reached += length;
    steps *= 2;
  } while (steps < most_steps);
  return reached < target;
}

}  // namespace sensim
