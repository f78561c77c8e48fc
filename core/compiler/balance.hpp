#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Checks that equations and unknowns can be matched one to one. If not, throws `InputError`, naming the
/// underdetermined variables or the surplus equations. A variable that events assign and that the matching does not
/// need becomes discrete.
void check_balance(FlatModel& model);

}  // namespace sensim
