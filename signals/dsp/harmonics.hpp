// Fourier coefficients of a periodic waveform, whose samples may be uneven.
#pragma once

#include <complex>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

struct MeasureInput;

/// Returns the complex peak amplitudes of harmonics 1 to `count` of `fundamental` (Hz), over the whole periods that
/// fit from the waveform's start. Phases are those of cosines at t = 0. Throws `NoReading` if no period fits, or if
/// the highest harmonic is not below the Nyquist frequency.
std::vector<std::complex<double>> harmonics_of(const Waveform& wave, double fundamental, int count);
/// The same for the wave under a measure's key and at its `fundamental`, from the wave's trajectory if it has one.
std::vector<std::complex<double>> harmonics_of(const MeasureInput& input, const std::string& key, int count);
/// The amplitude below which a harmonic of that wave may be only a numerical error.
double least_harmonic(const MeasureInput& input, const std::string& key);

}  // namespace sensim
