#pragma once

#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// An equation solved for one variable.
struct Solved {
  VariableId variable;
  EquationId equation;
  Expr value;
};

/// Equations that must be solved together, cut so that a few iterated variables give the others in turn.
struct TornLoop {
  std::vector<VariableId> iterated;
  std::vector<Solved> inner;
  std::vector<EquationId> residuals;  ///< as many as are iterated
};

TornLoop tear(FlatModel& model, const std::vector<EquationId>& equations, const std::vector<VariableId>& variables);

}  // namespace sensim
