#pragma once

#include "solvers/evaluation/checks.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// Consistent initialisation: gives the evaluator start values that satisfy the equations, the switches and every
/// `initial`, or else the steady state if the settings ask for it. Throws `InputError` if the start values
/// conflict, and `RunError` if the equations cannot be solved. Returns the warnings about a steady state, which
/// arise only with one lane.
std::vector<Diagnostic> find_start(Evaluator& evaluator, const RunSettings& settings);

/// Warnings for one lane whose start, as `find_start` left it, may not be what the user intends.
std::vector<Diagnostic> start_warnings(Evaluator& evaluator, const RunSettings& settings, int lane);

/// Checks the parameters, calls `find_start`, and appends the `start_warnings` of each lane.
void begin_run(Evaluator& evaluator, const RunSettings& settings, Checks& checks,
               std::vector<std::vector<Diagnostic>>& warnings);

}  // namespace sensim
