#include "solvers/events/events.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "solvers/evaluation/explain.hpp"
#include "solvers/events/ideal_switches.hpp"

namespace sensim {
namespace {

constexpr int most_event_iterations = 1000;   // at one instant, where events trigger one another
constexpr std::size_t results_per_event = 3;  // the condition, the period and the offset

bool is_nan(double value) { return std::isnan(value); }
bool differ(double a, double b) { return a != b && !(std::isnan(a) && std::isnan(b)); }

}  // namespace

int settle_switches(Evaluator& evaluator) {
  const Program& program = evaluator.system().switches;
  const Slot held = evaluator.system().layout.held;
  const std::size_t count = program.results.size();
  // Flipping all at once is quick, and flipping only the first ends the cycles that a bridge of diodes can get into
  // (Murty, "Note on a Bard-type scheme for solving the complementarity problem").
  const std::size_t together = count + 2;
  std::vector<std::size_t> changed;
  std::vector<double> live;
  constexpr std::size_t spare_rounds = 100;  // generous, as running out of rounds is reported as a contradiction
  for (std::size_t round = 0; round < together + spare_rounds + 4 * count; ++round) {
    evaluator.update_held();
    evaluator.run(program, Reach::anywhere);
    changed.clear();
    for (std::size_t i = 0; i < count; ++i) {
      if (differ(evaluator.result(program, i), evaluator.registers.at(held + i))) changed.push_back(i);
    }
    if (changed.empty()) return no_index;
    // A switch whose value is NaN may get a value once the others have flipped. It waits for them, as a NaN that is
    // held would spread.
    const auto undefined = [&](std::size_t i) { return std::isnan(evaluator.result(program, i)); };
    if (!std::ranges::all_of(changed, undefined)) std::erase_if(changed, undefined);
    if (round >= together) changed.resize(1);
    live.clear();
    for (const std::size_t i : changed) live.push_back(evaluator.result(program, i));
    for (std::size_t k = 0; k < changed.size(); ++k) {
      std::ranges::fill(evaluator.registers.range(held + changed[k]), live[k]);
    }
  }
  evaluator.update_held();
  return static_cast<int>(changed[0]);
}

void require_settled(Evaluator& evaluator) {
  if (const int unsettled = settle_switches(evaluator); unsettled != no_index) {
    const Origin origin = evaluator.system().model.switches[unsettled].origin;
    throw_at(
        evaluator, origin,
        fmt::format("'{}' contradicts itself: whichever way it goes, it must go the other", origin.where->text()),
        "Put a lag or a hysteresis in the loop around it.");
  }
  if (!evaluator.run(evaluator.system().rates, Reach::anywhere)) throw_fault(evaluator);
}

Events::Events(Evaluator& evaluator, const RunSettings& settings, IdealSwitches* ideal_switches)
    : evaluator_(evaluator),
      settings_(settings),
      ideal_switches_(ideal_switches),
      conditions_(evaluator.system().model.events.size(), true),
      ticks_(conditions_.size()) {
  due(false);
  held_at_start_ = conditions_;
  constexpr double most_ticks = 1e10;  // the message below states this limit
  for (std::size_t i = 0; i < ticks_.size(); ++i) {
    const Event& event = evaluator.system().model.events[i];
    if (event.period == Expr::none || (settings.stop - settings.start) / period(i) < most_ticks) continue;
    evaluator.system().model.refuse(event.origin, "this clock would tick more than 1e10 times, which is the limit",
                                    "Check the unit of its period.");
  }
}

std::vector<Diagnostic> Events::missed_at_start(int lane) {
  const System& system = evaluator_.system();
  std::vector<bool> matters(conditions_.size());
  evaluator_.run(system.action_values);
  for (std::size_t i = 0; i < system.actions.size(); ++i) {
    if (differ(evaluator_.result(system.action_values, i, lane),
               evaluator_.result(system.action_values, system.actions.size() + i, lane))) {
      matters[system.actions[i].event] = true;
    }
  }
  std::vector<Diagnostic> warnings;
  std::set<const Location*> named;
  for (std::size_t i = 0; i < conditions_.size(); ++i) {
    const Event& event = system.model.events[i];
    if (event.condition == Expr::none || !held_at_start_[i] || !conditions_[i] || !(matters[i] || event.stops) ||
        event.origin.where->is_built_in() || !named.insert(event.origin.where).second) {
      continue;
    }
    warnings.push_back(system.model.blame(
        event.origin,
        "this condition already holds at the start, so the event does not fire until it has been false",
        "To fire at the start too, add 'and t > 0 s', with the run's start time. Otherwise give the start values "
        "that the event would."));
  }
  return warnings;
}

double Events::period(std::size_t event) const {
  return evaluator_.result(evaluator_.system().triggers, results_per_event * event + 1);
}

double Events::tick_time(std::size_t event) const {
  return settings_.start + evaluator_.result(evaluator_.system().triggers, results_per_event * event + 2) +
         ticks_[event] * period(event);
}

// Just past a crossing, rounding may put a switch on the wrong side whichever value it holds. It is then left
// flipped and the next step decides. If it is really stuck, that is reported as chatter.
void Events::flip_switches() {
  if (ideal_switches_ != nullptr) std::ranges::replace_if(evaluator_.held(), is_nan, 0);
  const std::vector<double> before(evaluator_.held().begin(), evaluator_.held().end());
  const int unsettled = settle_switches(evaluator_);
  const auto& indicators = evaluator_.system().plan.indicators;
  // An ideal diode that has just closed leaves its own condition undefined, until the system has been changed.
  const bool is_undefined = ideal_switches_ != nullptr && std::ranges::any_of(evaluator_.held(), is_nan);
  if (unsettled == no_index && !is_undefined) return;
  if (unsettled != no_index &&
      std::ranges::find(indicators, unsettled, &SwitchPlan::EventIndicator::owner) == indicators.end()) {
    return require_settled(evaluator_);
  }
  std::ranges::copy(before, evaluator_.held().begin());
  evaluator_.update_held();
  evaluator_.run(evaluator_.system().switches, Reach::anywhere);
  std::vector<double> flipped(before.size());
  evaluator_.collect(evaluator_.system().switches, flipped);
  std::vector<double> rates(evaluator_.states().size());
  if (is_undefined && !evaluator_.compute(evaluator_.system().rates, rates)) {
    for (std::size_t i = 0; i < flipped.size(); ++i) flipped[i] = is_nan(flipped[i]) ? before[i] : flipped[i];
  }
  std::ranges::copy(flipped, evaluator_.held().begin());
  evaluator_.update_held();
}

void Events::settle() {
  flip_switches();
  if (!evaluator_.run(evaluator_.system().rates, Reach::anywhere)) throw_fault(evaluator_);
}

// An impulse is carried before any condition is looked at, as the values in the middle of it mean nothing.
void Events::settle_with_impulses(std::vector<ContinuousValue>& smooth, bool states_were_set) {
  if (ideal_switches_ == nullptr) return settle();
  constexpr double least_jump_in_rtol = 0.01;  // above the tolerance of the loops
  constexpr int most_impulses = 100;           // at one instant
  std::vector<double> first_position;
  for (int count = 0;; ++count) {
    flip_switches();
    const System& system = evaluator_.system();
    const std::optional<std::size_t> jump = states_were_set ? std::nullopt : first_jump(smooth, least_jump_in_rtol);
    // The derivative of a discrete variable is zero by definition, so no equation could carry its impulse.
    const bool can_carry =
        jump && system.model.variables[system.must_not_jump[*jump % system.must_not_jump.size()]].unknown;
    const bool has_adapted = ideal_switches_->adapt(can_carry);
    if (has_adapted || &system != &evaluator_.system()) smooth = continuous_values();
    // Where an ideal diode lets go, rounding may put it on the wrong side in both systems. It stays flipped then.
    const std::span<const double> position =
        evaluator_.held().first(has_adapted ? system.index_reduced->model.switches.size() : 0);
    if (!has_adapted || (count > 1 && std::ranges::equal(position, first_position))) break;
    if (count == 0) first_position.assign(position.begin(), position.end());
    if (count == most_impulses) {
      throw_at(evaluator_, {&system.model.diagram->yaml.where},
               "the ideal switches find no position that they keep", "Give them a small resistance.");
    }
  }
  if (!evaluator_.run(evaluator_.system().rates, Reach::anywhere)) throw_fault(evaluator_);
}

std::vector<bool> Events::due(bool with_ticks) {
  const System& system = evaluator_.system();
  const double now = evaluator_.time();
  evaluator_.run(system.triggers);
  std::vector<bool> fired(conditions_.size());
  for (std::size_t i = 0; i < fired.size(); ++i) {
    const Event& event = system.model.events[i];
    if (event.condition == Expr::none) {
      fired[i] = with_ticks && tick_time(i) <= now + settings_.instant(now);
      if (fired[i]) ++ticks_[i];
      continue;
    }
    const double holds = evaluator_.result(system.triggers, results_per_event * i);
    if (std::isnan(holds)) {
      throw_at(evaluator_, event.origin, "this condition has no value", "Keep its expressions within their range.");
    }
    fired[i] = holds != 0 && !conditions_[i];
    conditions_[i] = holds != 0;
  }
  return fired;
}

Events::Outcome Events::handle(const Change& change) {
  // The system may change on the way, but its events and their actions stay the same.
  const std::shared_ptr<const System> first_system = evaluator_.shared_system();
  const System& system = *first_system;
  Registers& registers = evaluator_.registers;
  evaluator_.run(system.previous);
  for (std::size_t i = 0; i < system.previous.results.size(); ++i) {
    std::ranges::copy(registers.range(system.previous.results[i]),
                      registers.range(system.layout.previous + i).begin());
  }
  std::ranges::fill(registers.range(system.layout.time_resolution), settings_.instant(evaluator_.time()));

  std::vector<ContinuousValue> smooth = continuous_values();
  if (ideal_switches_ != nullptr) ideal_switches_->note_values();
  constrained_assignments_.clear();

  Outcome outcome = change ? change() : Outcome{};
  for (int round = 0;; ++round) {
    settle_with_impulses(smooth, outcome.reset_states);
    const std::vector<bool> fired = due(round == 0);
    const auto first = std::find(fired.begin(), fired.end(), true);
    if (first == fired.end()) break;
    if (round == most_event_iterations) {
      const Origin origin = system.model.events[first - fired.begin()].origin;
      system.model.refuse(origin,
                          fmt::format("at t = {:.9g} s events set one another off more than {} times, which is the "
                                      "limit, and '{}' is among them",
                                      evaluator_.time(), most_event_iterations, origin.where->text()),
                          "Let time pass between them.");
    }
    std::vector<std::size_t> actions;
    for (std::size_t i = 0; i < system.actions.size(); ++i) {
      if (fired[system.actions[i].event]) actions.push_back(i);
    }
    for (std::size_t i = 0; i < fired.size(); ++i) {
      outcome.stops = outcome.stops || (fired[i] && system.model.events[i].stops);
    }
    assign(std::move(actions), outcome);
  }
  if (!outcome.reset_states && evaluator_.time() > settings_.start) require_no_impulse(smooth);
  require_constraints_agree();
  schedule();
  return outcome;
}

std::vector<Events::ContinuousValue> Events::continuous_values() {
  const Program& program = evaluator_.system().continuous_values;
  std::vector<ContinuousValue> all;
  for (int lane = 0; lane < evaluator_.lanes() && !program.results.empty(); ++lane) {
    evaluator_.run(program);
    const std::vector<double> terms = evaluator_.magnitudes(program, lane);
    for (std::size_t i = 0; i < terms.size(); ++i) all.push_back({evaluator_.result(program, i, lane), terms[i]});
  }
  return all;
}

// Returns the index of a value that has changed by more than `least_jump` times the tolerance, and by
// preference that of a discrete variable.
std::optional<std::size_t> Events::first_jump(const std::vector<ContinuousValue>& before, double least_jump) {
  const std::vector<ContinuousValue> after = continuous_values();
  const System& system = evaluator_.system();
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const bool is_discrete = !system.model.variables[system.must_not_jump[i % system.must_not_jump.size()]].unknown;
    const double size = std::max(after[i].size, before[i].size);
    if ((!found || is_discrete) &&
        std::abs(after[i].value - before[i].value) > least_jump * settings_.rtol * size) {
      found = i;
    }
  }
  return found;
}

void Events::require_no_impulse(const std::vector<ContinuousValue>& before) {
  const System& system = evaluator_.system();
  constexpr int least_jump_in_rtol = 10;  // a smaller change may be the solver's own error
  const std::optional<std::size_t> jump = first_jump(before, least_jump_in_rtol);
  if (!jump) return;
  const VariableId id = system.must_not_jump[*jump % system.must_not_jump.size()];
  throw_at(evaluator_, system.model.origin_of(id),
           fmt::format("{} jumps from {:.6g} to {:.6g} (in SI), and the model needs its derivative, which would be "
                       "an impulse with no finite effect",
                       system.model.name_of(id), before[*jump].value, continuous_values()[*jump].value),
           "Let the cause rise over a short time, as through a first_order block, or put a resistance between the "
           "storages.");
}

// An assignment to a variable that a constraint determines is not carried out, so its value must agree with the
// constraint's.
void Events::require_constraints_agree() {
  const System& system = evaluator_.system();
  if (constrained_assignments_.empty()) return;
  evaluator_.run(system.action_values);
  constexpr double most_mismatch_in_rtol = 1e3;  // allows for the error that the run has accumulated
  for (const auto& [action, wanted] : constrained_assignments_) {
    const std::size_t present = system.actions.size() + action;
    const double value = evaluator_.result(system.action_values, present);
    if (std::abs(value - wanted) <=
        most_mismatch_in_rtol * settings_.rtol * evaluator_.magnitudes(system.action_values)[present]) {
      continue;
    }
    const Assignment& assignment = *system.actions[action].assignment;
    throw_at(evaluator_, assignment.origin,
             fmt::format("a constraint makes {} {:.6g}, so it cannot be set to {:.6g} (in SI)",
                         system.model.name_of(assignment.target), value, wanted),
             "Give all the variables of the constraint values that satisfy it.");
  }
}

// Makes the assignments in dependency order: each pass takes those that read nothing which is still to be assigned.
void Events::assign(std::vector<std::size_t> pending, Outcome& outcome) {
  const System& system = evaluator_.system();
  std::vector<std::size_t> done(system.layout.held, system.actions.size());  // by slot: the action that has set it
  while (!pending.empty()) {
    std::vector<Slot> targets;
    targets.reserve(pending.size());
    for (const std::size_t i : pending) {
      if (system.actions[i].target) targets.push_back(*system.actions[i].target);
    }
    std::ranges::sort(targets);
    outcome.reset_states =
        outcome.reset_states || (!targets.empty() && targets[0] < static_cast<Slot>(system.states));
    const auto waits = [&](std::size_t i) {
      return std::ranges::any_of(system.actions[i].reads,
                                 [&](Slot slot) { return std::ranges::binary_search(targets, slot); });
    };
    const auto ready = std::ranges::stable_partition(pending, waits);
    if (ready.empty()) {
      std::vector<VariableId> names;
      names.reserve(pending.size());
      for (const std::size_t i : pending) names.push_back(system.actions[i].assignment->target);
      throw_at(
          evaluator_, system.actions[pending[0]].assignment->origin,
          fmt::format("the assignments to {} each need another's new value", list_of(system.model.names_of(names))),
          "Use pre(...) for the value before the event, or put a unit delay in the loop.");
    }
    for (const std::size_t i : ready) {
      const Action& action = system.actions[i];
      const bool is_state = action.target && *action.target < static_cast<Slot>(system.states);
      if (is_state && outcome.resetting_event == no_index) outcome.resetting_event = action.event;
    }
    commit({ready.begin(), ready.end()}, done);
    pending.erase(ready.begin(), ready.end());
    if (!pending.empty()) settle();
  }
}

void Events::commit(const std::vector<std::size_t>& ready, std::vector<std::size_t>& done) {
  const System& system = evaluator_.system();
  Registers& registers = evaluator_.registers;
  evaluator_.run(system.action_values);
  std::vector<double> values;
  for (const std::size_t i : ready) {
    const std::span<const double> value = registers.range(system.action_values.results[i]);
    values.insert(values.end(), value.begin(), value.end());
  }
  for (std::size_t k = 0; k < ready.size(); ++k) {
    const Action& action = system.actions[ready[k]];
    const std::span<const double> value = std::span(values).subspan(k * registers.lanes, registers.lanes);
    const auto name = [&] { return system.model.name_of(action.assignment->target); };
    if (!std::ranges::all_of(value, [](double each) { return std::isfinite(each); })) {
      throw_at(evaluator_, action.assignment->origin,
               fmt::format("the value for {} is undefined or infinite", name()),
               "Keep the expression within its range.");
    }
    if (!action.target) {
      constrained_assignments_.emplace_back(ready[k], value[0]);
      continue;
    }
    std::size_t& earlier = done[*action.target];
    if (earlier != system.actions.size() && !std::ranges::equal(value, registers.range(*action.target))) {
      throw_at(evaluator_, action.assignment->origin,
               fmt::format("two assignments give {} different values at once", name()),
               fmt::format("The other is '{}'. Make them one, with an 'if' to say which comes first.",
                           system.actions[earlier].assignment->origin.where->text()));
    }
    std::ranges::copy(value, registers.range(*action.target).begin());
    earlier = ready[k];
  }
}

void Events::schedule() {
  const System& system = evaluator_.system();
  const double now = evaluator_.time();
  evaluator_.run(system.schedule);
  double wait = unbounded;
  for (std::size_t i = 0; i < system.plan.waits.size(); ++i) {
    wait = std::min(wait, evaluator_.result(system.schedule, i));
  }
  // If a scheduled switch is due but rounding keeps it from flipping, it is retried after ever longer waits.
  least_wait_ = wait <= least_wait_ ? 4 * std::max(least_wait_, settings_.instant(now)) : settings_.instant(now);
  next_time_ = now + std::max(wait, least_wait_);
  for (std::size_t i = 0; i < ticks_.size(); ++i) {
    if (system.model.events[i].period == Expr::none) continue;
    // A tick's time is exact, so it wins over a switch at the same instant.
    if (tick_time(i) <= next_time_ + settings_.instant(next_time_) / 2) next_time_ = tick_time(i);
  }
}

}  // namespace sensim
