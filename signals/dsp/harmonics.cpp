#include "signals/dsp/harmonics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "signals/measures/measure.hpp"

namespace sensim {

std::vector<std::complex<double>> harmonics_of(const Waveform& wave, double fundamental, int count) {
  constexpr std::size_t recompute_every = 32;
  const std::vector<double>& times = wave.times;
  const double length = times.back() - times.front();
  const double span = std::floor(length * fundamental + 1e-9) / fundamental;
  if (span == 0) {
    throw NoReading(
        fmt::format("its window of {:.6g} s is shorter than a period of {:.6g} s", length, 1 / fundamental));
  }
  const double end = std::min(times.front() + span, times.back());
  const std::size_t last = std::ranges::lower_bound(times, end) - times.begin();
  if (static_cast<double>(last) <= 2 * count * fundamental * span + 1e-6) {
    throw NoReading(
        fmt::format("the samples are too far apart for {:.6g} Hz; shorten the interval", count * fundamental));
  }

  // The trapezoid rule, which on even samples of whole periods is the discrete Fourier transform. The mean is taken
  // off first, as on uneven samples it would leak into the harmonics.
  const auto time_at = [&](std::size_t i) { return std::min(times[std::min(i, last)], end); };
  const auto weight_at = [&](std::size_t i) { return (time_at(i + 1) - time_at(i == 0 ? 0 : i - 1)) / span; };
  const auto value_at = [&](std::size_t i) { return i == last ? wave.at(end) : wave.values[i]; };
  double mean = 0;
  for (std::size_t i = 0; i <= last; ++i) mean += weight_at(i) * value_at(i) / 2;
  std::vector<std::complex<double>> amplitudes(count);
  const auto phasor_at = [&](double time) { return std::polar(1.0, -2 * std::numbers::pi * fundamental * time); };
  // The product is written out because that of std::complex checks for infinities and takes twice as long.
  const auto product = [](std::complex<double> a, std::complex<double> b) {
    return std::complex(a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real());
  };
  const double interval = time_at(1) - time_at(0);
  const std::complex<double> rotation = phasor_at(interval);
  std::complex<double> phasor;
  for (std::size_t i = 0; i <= last; ++i) {
    // On uniform samples the phasor advances by one multiplication, and is recomputed at intervals so that rounding
    // errors do not build up.
    const bool is_even =
        i % recompute_every != 0 && std::abs(time_at(i) - time_at(i - 1) - interval) * fundamental < 1e-14;
    phasor = is_even ? product(phasor, rotation) : phasor_at(time_at(i));
    std::complex<double> term = weight_at(i) * (value_at(i) - mean);
    for (std::complex<double>& amplitude : amplitudes) amplitude += term = product(term, phasor);
  }
  return amplitudes;
}

}  // namespace sensim
