#pragma once

#include <vector>

#include "core/compiler/sorting.hpp"

namespace sensim {

/// The variables that are no states, but whose derivatives drive states. If one jumped, its derivative would be an
/// impulse, which the states would never feel.
std::vector<VariableId> variables_that_must_not_jump(FlatModel& model, const SortedSystem& sorted);

}  // namespace sensim
