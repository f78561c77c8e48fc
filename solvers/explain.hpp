// Puts the failure of a run in the user's terms.
#pragma once

#include <string>

#include "solvers/evaluator.hpp"
#include "solvers/simulate.hpp"

namespace sensim {

/// Throws a `RunError` that points at `origin` and starts with the evaluator's time.
[[noreturn]] void throw_at(const Evaluator& evaluator, Origin origin, const std::string& message,
                           std::string advice = {});

/// For the evaluator's `fault`: names the loop that has no solution, or the expression that has no value.
[[noreturn]] void throw_fault(Evaluator& evaluator);

/// Names the unknowns whose weighted `errors` held the step down.
[[noreturn]] void throw_stalled(Evaluator& evaluator, std::span<const double> errors, Method method);

}  // namespace sensim
