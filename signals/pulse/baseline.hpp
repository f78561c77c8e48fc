// Removes baseline wander by the cubic spline method, which draws the baseline through one point of each beat.
#pragma once

#include "signals/dsp/filters.hpp"

namespace sensim {

/// Subtracts the natural cubic spline through these knots, which goes on as a straight line beyond its ends. Their
/// times must increase. With fewer than two, nothing is subtracted.
Samples without_baseline(Samples samples, const Waveform& knots);

}  // namespace sensim
