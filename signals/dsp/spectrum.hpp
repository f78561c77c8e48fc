#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

using Transform = std::vector<std::complex<double>>;

/// The discrete Fourier transform, after zeros are added up to `padded` values.
Transform transform(std::vector<double> values, std::size_t padded);
/// Only the lines up to half the sampling rate are read.
std::vector<double> transform_back(const Transform& lines);

/// `count` values at even times from the waveform's first to its last.
std::vector<double> resampled(const Waveform& wave, std::size_t count);

/// Item `n - 1 + k` is the sum of a[i + k] b[i], for k from 1 - n to n - 1, where both have n items.
std::vector<double> cross_correlation(const std::vector<double>& a, const std::vector<double>& b);

/// The amplitudes of sines at even frequencies from zero, under a Hann window and without the mean.
struct Spectrum {
  double spacing;     ///< in Hz, as is `resolution`
  double resolution;  ///< one cycle in the length of the samples
  std::vector<double> amplitudes;
};

Spectrum spectrum_of(const Samples& samples);

struct Line {
  double frequency;
  double amplitude;
  double share;  ///< of the variance
};

/// Nothing if it repeats less than twice, or lies as near to half the sampling rate.
std::optional<Line> strongest_line(const Spectrum& spectrum);

/// The frequency of the strongest line, if that holds a quarter of the variance and repeats at least twice.
std::optional<double> dominant_frequency(const Waveform& wave);

}  // namespace sensim
