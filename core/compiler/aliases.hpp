#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Removes the equations a = b, a = -b and a = constant, which wires make by the thousand, with one variable
/// each. Guesses and nominal sizes pass to the variable that stays.
void merge_aliases(FlatModel& model);

}  // namespace sensim
