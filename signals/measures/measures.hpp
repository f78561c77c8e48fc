#pragma once

#include "signals/measure.hpp"

namespace sensim {

MeasureType harmonic_error_measure();
MeasureType amplitude_ratio_measure();

}  // namespace sensim
