#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Refuses a model unless its equations and unknowns pair up, and says which do not. A variable that events assign
/// and that no equation needs becomes discrete.
void check_balance(FlatModel& model);

}  // namespace sensim
