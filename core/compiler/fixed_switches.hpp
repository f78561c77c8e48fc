#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Replaces by their values the switches that alias elimination has made constant, such as that of an unwired reset
/// input, and drops the events that can then never fire.
void fold_fixed_switches(FlatModel& model);

}  // namespace sensim
