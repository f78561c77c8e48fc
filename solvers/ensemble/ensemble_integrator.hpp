// Runs side by side in lanes, each with its own time and step. Steps that are shared must be short wherever any
// lane has a kink, which makes them twice as many, and SUNDIALS knows only one time.
#pragma once

#include "solvers/simulation.hpp"

namespace sensim {

/// Whether the model has no instants that its lanes must keep together, and the method is left open.
bool suits_ensemble(const System& system, const RunSettings& settings);

/// As `simulate` on `lane_count` lanes, with rows at `times`. It takes only the plain case: at any sign of
/// stiffness or failure it returns false, and has then written neither a row nor the log.
bool simulate_ensemble(const std::shared_ptr<const System>& system, const RunSettings& settings,
                       std::span<const double> tunables, std::span<const double> times,
                       const std::function<void(double time, std::span<const double> values)>& write, RunLog& log);

}  // namespace sensim
