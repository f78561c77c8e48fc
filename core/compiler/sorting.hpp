// Puts the equations in the order in which they can be solved, and finds the algebraic loops.
#pragma once

#include <vector>

#include "core/compiler/index_reduction.hpp"
#include "core/compiler/tearing.hpp"

namespace sensim {

struct SortedSystem {
  std::vector<VariableId> states;
  /// In order. A single equation that can be solved outright is a block with nothing iterated.
  std::vector<TornLoop> blocks;
};

SortedSystem sort_equations(FlatModel& model, const Dummies& dummies);

}  // namespace sensim
