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

/// An algebraic loop after tearing. Given the iteration (tearing) variables, the `inner` equations yield the other
/// variables in order, and the solver drives the `residuals` to zero.
struct TornLoop {
  std::vector<VariableId> iterated;
  std::vector<Solved> inner;
  std::vector<EquationId> residuals;  ///< one for each iteration variable
};

/// Tears one block of equations in as many variables. A greedy heuristic keeps the iteration variables few.
TornLoop tear(FlatModel& model, const std::vector<EquationId>& equations, const std::vector<VariableId>& variables);

}  // namespace sensim
