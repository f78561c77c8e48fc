// Gives a measure the samples that it needs of a simulation's continuous solution.
#pragma once

#include "signals/measures/measure.hpp"

namespace sensim {

/// Fills in the times and the values of each of the input's waveforms that has a trajectory. Returns a warning for
/// the user if a bound on memory or on work makes the measure coarser than the solution, and otherwise nothing.
std::optional<std::string> sample_trajectories(MeasureInput& input, MeasureSampling sampling);

}  // namespace sensim
