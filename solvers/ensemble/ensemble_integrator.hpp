// The ensemble integrator runs several parameter sets in SIMD lanes by the Dormand-Prince pair, each lane with its
// own time and step size. SUNDIALS has one time for all lanes, and shared steps must be short wherever any lane has
// a kink, which doubles their number.
#pragma once

#include "solvers/simulation.hpp"

namespace sensim {

/// Whether the model has no events that its lanes must handle together, the method is `auto`, and no periodic
/// steady state is sought.
bool suits_ensemble(const System& system, const RunSettings& settings);

/// Like `simulate` on `lane_count` lanes, with rows at `times` (sorted, in seconds). Requires `suits_ensemble`.
/// Returns false at any sign of stiffness or failure, or if the rows would take too much memory; it has then
/// written neither a row nor the log, and the caller should discard what `follow` has seen and use `simulate`.
bool simulate_ensemble(const std::shared_ptr<const System>& system, const RunSettings& settings,
                       std::span<const double> tunables, std::span<const double> times,
                       const std::function<void(double time, std::span<const double> values)>& write, RunLog& log,
                       const StepFollower& follow = {});

}  // namespace sensim
