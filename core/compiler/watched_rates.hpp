// Derivatives that only conditions read, as in `der(u) > 0`. They take no part in index reduction, so watching the
// slope of a signal neither changes the choice of states nor forbids the signal to jump.
#pragma once

#include "core/compiler/sorting.hpp"

namespace sensim {

/// Makes each such derivative cease to be an unknown and the `rate` of its variable. Call it once the aliases are
/// merged, and before the balance is checked.
void detach_watched_rates(FlatModel& model);

/// Replaces the detached derivatives by expressions of the variables that `sorted` solves for. Warns
/// if the input of a library block that watches its slope may jump without an event.
void resolve_watched_rates(FlatModel& model, const SortedSystem& sorted);

}  // namespace sensim
