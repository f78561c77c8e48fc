#include "solvers/events/mode_tracker.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "solvers/events/events.hpp"

namespace sensim {
namespace {

constexpr double surface_noise = 300 * std::numeric_limits<double>::epsilon();  // relative to the terms

bool margin_holds(Evaluator& evaluator, const Surface& surface, int margin) {
  return evaluator.held()[surface.first_switch + margin] == 1;
}

std::pair<double, double> place_on(Evaluator& evaluator, const Surface& surface) {
  evaluator.run(surface.program);
  return {evaluator.result(surface.program, Surface::distance),
          evaluator.result(surface.program, Surface::constraint)};
}

// Moves the states, as the mode's own force would, until its constraint has this value.
void project(Evaluator& evaluator, const Surface& surface, double target) {
  const double change = target - place_on(evaluator, surface).second;
  std::vector<double> steps;
  steps.reserve(surface.states.size());
  for (std::size_t i = 0; i < surface.states.size(); ++i) {
    steps.push_back(change * evaluator.result(surface.program, Surface::fixed_results + i));
    if (!std::isfinite(steps.back())) return;
  }
  for (std::size_t i = 0; i < steps.size(); ++i) evaluator.states()[surface.states[i]] += steps[i];
}

// Puts a sliding motion just beside its surface, so that rounding cannot put it on the other side.
void step_aside(Evaluator& evaluator, const Surface& surface, double side) {
  constexpr double least_distance = 1e-200;  // so small that error control still counts it as zero
  project(evaluator, surface, 0);
  evaluator.run(surface.program);
  const double terms = evaluator.magnitudes(surface.program)[Surface::distance];
  project(evaluator, surface, side * std::max(surface_noise * terms, least_distance));
}

}  // namespace

ModeTracker::Modes ModeTracker::present_modes() const {
  Modes modes;
  for (const Surface& surface : evaluator_.system().surfaces) modes.push_back(surface.mode);
  return modes;
}

Evaluator* ModeTracker::trial_for(const Modes& modes) {
  const auto [entry, is_new] = trials_.try_emplace({free_, modes});
  if (is_new) {
    const std::shared_ptr<const System> system =
        modes.empty() ? free_ : with_modes(*free_, modes, evaluator_.tunables());
    if (system) entry->second = std::make_unique<Evaluator>(system, evaluator_.tunables(), 1, rtol_);
  }
  return entry->second.get();
}

// Whether the next bounce would be too small to matter or to be resolved. If so, it takes the last speed away.
bool ModeTracker::has_come_to_rest(Evaluator& trial) {
  const Surface& surface = trial.system().surfaces.back();
  const auto [depth, speed] = place_on(trial, surface);
  const double pressing = trial.result(surface.program, Surface::first_margin);
  const std::vector<double> terms = trial.magnitudes(surface.program);
  double& fastest = fastest_rebound_[surface.mode];
  fastest = std::max(fastest, std::abs(speed));
  const double least_height = 2 * std::abs(depth) + surface_noise * terms[Surface::distance];
  const bool is_negligible =
      std::abs(speed) <= std::max(rtol_ * fastest, surface_noise * terms[Surface::constraint]);
  if (!is_negligible && !(speed * speed <= 2 * pressing * least_height)) return false;
  // An impact that still changes something at no speed, as one that scales a speed along the limit does, has no
  // force that could stand for it.
  const std::vector<double> before(trial.states().begin(), trial.states().end());
  project(trial, surface, 0);
  trial.run(surface.program);
  for (std::size_t i = 0; i < surface.states.size(); ++i) {
    const double now = trial.states()[surface.states[i]];
    const double change = trial.result(surface.program, Surface::fixed_results + surface.states.size() + i);
    if (!(std::abs(change) <= rtol_ * std::abs(now) + std::abs(now - before[surface.states[i]]))) return false;
  }
  return true;
}

bool ModeTracker::try_to_enter(const Mode& mode) {
  const System& system = evaluator_.system();
  const bool is_margin = std::cmp_greater_equal(mode.owner, system.index_reduced->model.switches.size());
  if (system.constraints.varying || is_margin) return false;
  if (system.surfaces.empty()) free_ = evaluator_.shared_system();
  Modes modes = present_modes();
  modes.push_back(mode);
  Evaluator* trial = trial_for(modes);
  if (trial == nullptr) return false;
  const Surface& surface = trial->system().surfaces.back();
  trial->take_values(evaluator_);
  // On a staircase, the event may have left the switch on either side of the step.
  const Op kind = system.model.graph[system.model.switches[mode.owner].live].op;
  if (kind == Op::floor || kind == Op::segment) {
    const auto distance_at = [&](double level) {
      trial->held()[mode.owner] = level;
      trial->update_held();
      return std::abs(place_on(*trial, surface).first);
    };
    const double level = evaluator_.held()[mode.owner];
    if (const double to_next = distance_at(level + 1); to_next < distance_at(level)) distance_at(level + 1);
  }
  if (settle_switches(*trial) != no_index || (mode.is_contact() && !has_come_to_rest(*trial))) return false;
  if (!margin_holds(*trial, surface, 0) || !margin_holds(*trial, surface, 1)) return false;
  project(*trial, surface, 0);
  evaluator_.change_modes(*trial);
  note_surfaces();
  return true;
}

void ModeTracker::note_surfaces() {
  for (const Surface& surface : evaluator_.system().surfaces) noted_[surface.mode] = place_on(evaluator_, surface);
}

std::optional<ModeTracker::Exit> ModeTracker::leave_one() {
  for (const Surface& surface : evaluator_.system().surfaces) {
    const Mode mode = surface.mode;
    const auto [distance, constraint] = place_on(evaluator_, surface);
    const std::vector<double> terms = evaluator_.magnitudes(surface.program);
    const bool has_moved = !(std::abs(distance - noted_[mode].first) <= surface_noise * terms[Surface::distance]);
    const bool has_jumped =
        has_moved || !(std::abs(constraint - noted_[mode].second) <= surface_noise * terms[Surface::constraint]);
    const bool first_holds = margin_holds(evaluator_, surface, 0);
    const bool second_holds = margin_holds(evaluator_, surface, 1);
    if (!has_jumped && first_holds && second_holds) continue;
    if (!has_jumped && !mode.is_contact()) step_aside(evaluator_, surface, first_holds ? -1 : 1);

    Modes others = present_modes();
    std::erase(others, mode);
    Evaluator* next = trial_for(others);
    if (next == nullptr) next = trial_for({});
    next->take_values(evaluator_);
    settle_switches(*next);
    evaluator_.change_modes(*next);
    return Exit{mode, mode.is_contact() && second_holds && !has_moved};
  }
  return std::nullopt;
}

}  // namespace sensim
