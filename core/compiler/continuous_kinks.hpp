#pragma once

#include "core/compiler/sorting.hpp"

namespace sensim {

/// Finds the algebraic loops with several switches whose branches meet, as in `if v < 0 then g*v else v/r`, and
/// lets their equations read the comparisons themselves, as `min` and `max` do. Events there would chatter: with a
/// valve shut, an error in a flow that is well within its tolerance is enough to flip the others.
///
/// Returns whether the model has changed, and must be sorted again.
bool release_continuous_kinks(FlatModel& model, const SortedSystem& sorted, const Constraints& constraints);

}  // namespace sensim
