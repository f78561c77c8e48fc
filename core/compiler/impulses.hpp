#pragma once

#include <vector>

#include "core/compiler/sorting.hpp"

namespace sensim {

/// Returns the variables that are not states, but whose derivatives feed the state equations. A jump in one would
/// make its derivative an impulse, which the integrator would miss. With `has_ideal_switches`, any impulse matters,
/// as it may flip one of them.
std::vector<VariableId> variables_that_must_not_jump(FlatModel& model, const SortedSystem& sorted,
                                                     bool has_ideal_switches);

}  // namespace sensim
