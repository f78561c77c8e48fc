// Sorts the equations into block lower triangular form, which gives the order of solution and the algebraic loops.
#pragma once

#include <vector>

#include "core/compiler/index_reduction.hpp"
#include "core/compiler/tearing.hpp"

namespace sensim {

struct SortedSystem {
  std::vector<VariableId> states;
  /// The blocks in order of solution. An equation that can be solved explicitly is a block with no iteration
  /// variables.
  std::vector<TornLoop> blocks;
};

/// Takes an index-reduced model. Throws `InputError` if it is structurally singular, if an unknown cancels out of
/// its own equation, or if an event assigns an algebraic variable.
SortedSystem sort_equations(FlatModel& model, const Dummies& dummies);

}  // namespace sensim
