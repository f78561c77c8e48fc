// Turns a solver failure into a `RunError` that names the user's own variables and equations.
#pragma once

#include <string>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// Throws a `RunError` that points at `origin` and starts with the evaluator's time.
[[noreturn]] void throw_at(const Evaluator& evaluator, Origin origin, const std::string& message,
                           Advice advice = {});

/// Reports the evaluator's `fault`, which must be set: names the loop that has no solution, or the expression that
/// is not finite.
[[noreturn]] void throw_fault(Evaluator& evaluator);

/// Reports that the step size has collapsed, and names the unknowns with the largest weighted `errors`.
[[noreturn]] void throw_stalled(Evaluator& evaluator, std::span<const double> errors, Method method);

}  // namespace sensim
