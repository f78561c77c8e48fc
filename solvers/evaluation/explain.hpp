// Puts the failure of a run in the user's terms.
#pragma once

#include <string>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// Throws a `RunError` that points at `origin` and starts with the evaluator's time.
[[noreturn]] void throw_at(const Evaluator& evaluator, Origin origin, const std::string& message,
                           Advice advice = {});

/// For the evaluator's `fault`: names the loop that has no solution, or the expression that has no value.
[[noreturn]] void throw_fault(Evaluator& evaluator);

/// Names the unknowns whose weighted `errors` held the step down.
[[noreturn]] void throw_stalled(Evaluator& evaluator, std::span<const double> errors, Method method);

}  // namespace sensim
