// Fourier transforms, cross-correlation and amplitude spectra.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

using Dft = std::vector<std::complex<double>>;

/// Returns the discrete Fourier transform of `values`, zero-padded to the length `padded`.
Dft fft(std::vector<double> values, std::size_t padded);
/// Inverts the transform of a real signal. Only the bins up to the Nyquist frequency are read.
std::vector<double> inverse_fft(const Dft& lines);

/// Interpolates `count` (at least two) equally spaced values, from the waveform's first time to its last.
std::vector<double> resampled(const Waveform& wave, std::size_t count);

/// Returns the unnormalised cross-correlation of two signals of length n: item `n - 1 + k` is the sum of a[i + k]
/// b[i], for k from 1 - n to n - 1.
std::vector<double> cross_correlation(const std::vector<double>& a, const std::vector<double>& b);

/// A one-sided spectrum of peak amplitudes from 0 Hz, taken under a Hann window after the mean is removed.
struct Spectrum {
  double spacing;     ///< between bins, in Hz; zero-padding makes it finer than `resolution`
  double resolution;  ///< the reciprocal of the record's length, in Hz
  std::vector<double> amplitudes;
};

Spectrum spectrum_of(const Samples& samples);

struct SpectralLine {
  double frequency;  ///< in Hz
  double amplitude;
  double variance_fraction;  ///< of the signal's variance that lies in this line
};

/// Returns the highest peak, interpolated between bins. Returns nothing if the record holds fewer than two of its
/// cycles, or if it lies equally close to the Nyquist frequency.
std::optional<SpectralLine> strongest_line(const Spectrum& spectrum);

/// Returns the frequency of the strongest line in Hz, if that line holds over a quarter of the variance and the
/// record has at least two of its cycles.
std::optional<double> dominant_frequency(const Waveform& wave);

}  // namespace sensim
