// Decides how the solver finds the changes of each switch: as time events, scheduled in advance, or as state
// events, located by the zero crossing of an event indicator.
#pragma once

#include <functional>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

struct SwitchPlan {
  /// An event indicator, which is non-negative while the held value of the switch `owner` is valid. A switch with a
  /// lower and an upper bound has two.
  struct EventIndicator {
    int owner;
    Expr value;
  };
  /// A table whose argument is linear in time, with the rate `slope`. Steps end at its breakpoints.
  struct TimedTable {
    int curve;
    Expr argument;
    Expr slope;
  };

  std::vector<EventIndicator> indicators;
  std::vector<int> timed_switches;  ///< those that change at time events
  std::vector<Expr> waits;          ///< the time left until each time event, in seconds, or `unbounded`
  std::vector<TimedTable> timed_tables;
};

/// Turns each abs, min and max whose corner falls at a known time into a switch, so that no step passes over it,
/// and lists the timed tables. `rewrite_all` must apply its argument to every expression in use.
void schedule_corners(FlatModel& model, const std::function<void(Rewriter&)>& rewrite_all, SwitchPlan& plan);

/// Adds the event indicators and time events to `plan`. The model's expressions must already be in terms of states
/// and iteration variables alone. Throws `InputError` for an event whose condition has no crossing to locate.
void plan_switches(FlatModel& model, SwitchPlan& plan);

}  // namespace sensim
