// Event handling: at one instant, switches flip, clocks tick, conditions fire and assignments are made.
#pragma once

#include <vector>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

class IdealSwitches;

/// Iterates until the held value of every switch equals the value of its expression, solving the loops on the way.
/// Returns the index of a switch that does not settle, or `no_index`.
int settle_switches(Evaluator& evaluator);

/// Like `settle_switches`, but throws `RunError` if a switch does not settle or a loop has no solution.
void require_settled(Evaluator& evaluator);

/// All lanes share their events, so decisions are read from the first lane.
class Events {
 public:
  /// The evaluator must hold the start values. A condition that is already true does not fire. Throws `InputError`
  /// if a clock would tick too often.
  /// Without `ideal_switches`, the evaluator keeps its system and every impulse is an error.
  Events(Evaluator& evaluator, const RunSettings& settings, IdealSwitches* ideal_switches = nullptr);

  struct Outcome {
    bool stops = false;
    bool reset_states = false;
    int resetting_event = no_index;  ///< the first that has assigned a state
  };
  /// A change that the caller makes to the evaluator from outside the model.
  using Change = std::function<Outcome()>;
  /// Handles all events at the evaluator's time, after applying `change`. Throws `RunError` if assignments conflict
  /// or are undefined, or an impulse cannot be carried; and `InputError` if events trigger one another
  /// without end.
  Outcome handle(const Change& change = {});
  /// Call after the first `handle`. Warns of each of the user's events whose condition has held from the start, so
  /// that it has not fired, if firing would have changed something.
  std::vector<Diagnostic> missed_at_start(int lane);
  /// The time of the next tick or scheduled switch after the instant last handled, in seconds.
  double next_time() const { return next_time_; }
  /// The period of a clock in seconds, or zero for any other event.
  double period(std::size_t event) const;

 private:
  struct ContinuousValue {
    double value;
    double size;  // of the terms from which it was computed
  };

  std::vector<ContinuousValue> continuous_values();
  std::optional<std::size_t> first_jump(const std::vector<ContinuousValue>& before, double least_jump);
  void settle_with_impulses(std::vector<ContinuousValue>& smooth, bool states_were_set);
  void require_no_impulse(const std::vector<ContinuousValue>& before);
  void require_constraints_agree();
  double tick_time(std::size_t event) const;
  void flip_switches();
  void settle();
  std::vector<bool> due(bool with_ticks);
  void assign(std::vector<std::size_t> pending, Outcome& outcome);
  void commit(const std::vector<std::size_t>& ready, std::vector<std::size_t>& done);
  void schedule();

  Evaluator& evaluator_;
  const RunSettings& settings_;
  IdealSwitches* ideal_switches_;
  std::vector<bool> conditions_;
  std::vector<bool> held_at_start_;
  std::vector<double> ticks_;                                            // how often each clock has ticked
  std::vector<std::pair<std::size_t, double>> constrained_assignments_;  // each action, and its value
  double next_time_ = 0;
  double least_wait_ = 0;
};

}  // namespace sensim
