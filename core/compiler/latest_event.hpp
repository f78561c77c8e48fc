// In an equation of a library block, `pre(x)` is x just before the latest event of the run, whichever that was, and
// zero until the start has been found. The rate limiter and the backlash remember their outputs in this way. So
// `pre(true)` says that the run has started, and `t - pre(t)` is the time since that event.
#pragma once

#include <optional>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Whether the node is `if pre(true) then a else b`. The library writes that only where `a` cannot jump, so that no
/// assignment of an event has to wait for what it reads.
bool is_continuous_at_events(const FlatModel& model, const Node& node);

/// Whether the equation is a derivative of one that has such a node. No jump of what it reads causes an impulse.
bool absorbs_jumps(FlatModel& model, const Equation& equation);

/// Changes the equations to those of an operating point: the run has started, and its latest event is long past.
void put_latest_event_long_ago(FlatModel& model);

/// Returns the leaf `pre(t)`, if the model has it.
std::optional<Expr> time_of_latest_event(FlatModel& model);

/// In equations whose t has been frozen at `time`, lets the time since the latest event pass again. `event_time` is
/// what `time_of_latest_event` returned before t was frozen.
void unfreeze_time_since_event(FlatModel& model, Expr event_time, double time);

}  // namespace sensim
