#pragma once

#include "core/compiler/sorting.hpp"

namespace sensim {

/// Finds the laws whose branches meet, as `i = if v < 0 then g*v else v/r`, and which are solved for the variable
/// that they compare. It lets them read the comparison itself, as `min` and `max` do. Events there would chatter:
/// with a valve shut, an error in a flow that is well within its tolerance is enough to flip it.
///
/// Returns whether the model has changed, and must be sorted again.
bool release_continuous_kinks(FlatModel& model, const SortedSystem& sorted, const Constraints& constraints);

}  // namespace sensim
