#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Folds the switches that merging has shown to be constant, such as that of an unwired reset, and drops the events
/// that can then never fire.
void fold_fixed_switches(FlatModel& model);

}  // namespace sensim
