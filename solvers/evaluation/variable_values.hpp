// Reads and interprets a model's variables and expressions without a compiled program. That is slow, and serves the
// rare instants at which a run changes to a system with other states.
#pragma once

#include <vector>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

/// Evaluates expressions of the evaluator's model. `variables` has the value of each variable, and the first lane
/// of the evaluator gives all other leaves.
std::vector<double> interpret(const Evaluator& evaluator, std::span<const Expr> roots,
                              std::span<const double> variables);

/// The value of every variable at the evaluator's unknowns, or NaN where it has none.
std::vector<double> variable_values(const Evaluator& evaluator);

/// Renumbers such values for another form of the model, in which index reduction may have added other derivatives.
/// Those that `from` lacks are NaN.
std::vector<double> renumbered(std::span<const double> values, const System& from, const System& to);

}  // namespace sensim
