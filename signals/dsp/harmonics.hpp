#pragma once

#include <complex>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// The complex amplitudes of harmonics 1 to `count`, over the whole periods that fit from the waveform's start.
/// Throws `NoReading` if none fits, or the samples are too far apart for the highest.
std::vector<std::complex<double>> harmonics_of(const Waveform& wave, double fundamental, int count);

}  // namespace sensim
