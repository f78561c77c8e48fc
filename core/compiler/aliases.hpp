#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Alias elimination. Removes each equation a = b, a = -b or a = constant, which connections produce by the
/// thousand, together with one variable. Guesses and nominal values pass to the variable that remains. Throws
/// `InputError` if a variable is set to a constant twice.
void merge_aliases(FlatModel& model);

}  // namespace sensim
