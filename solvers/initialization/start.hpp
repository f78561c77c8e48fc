#pragma once

#include "solvers/evaluation/checks.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// Gives the evaluator values at the start that satisfy the equations, the switches and every `initial`.
void find_start(Evaluator& evaluator, const RunSettings& settings);

/// Warnings on a start that may not be the one that the user has in mind.
std::vector<Diagnostic> doubts_about_start(Evaluator& evaluator, const RunSettings& settings, int lane);

/// Checks the parameters, finds the start, and adds the doubts about it to the warnings of each lane.
void begin_run(Evaluator& evaluator, const RunSettings& settings, Checks& checks,
               std::vector<std::vector<Diagnostic>>& warnings);

/// Moves the states to where nothing changes, with time held still. `time_scale` is typical of the model.
void find_steady_state(Evaluator& evaluator, double time_scale);

}  // namespace sensim
