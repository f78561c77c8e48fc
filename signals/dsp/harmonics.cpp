#include "signals/dsp/harmonics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"
#include "signals/trajectory.hpp"

namespace sensim {
namespace {

// The product is written out because that of std::complex checks for infinities and takes twice as long.
std::complex<double> product(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// The duration of the whole periods that fit in a window of this length.
double whole_periods(double length, double fundamental) {
  const double span = std::floor(length * fundamental + 1e-9) / fundamental;
  if (span == 0) {
    throw NoReading(
        fmt::format("its window of {:.6g} s is shorter than a period of {:.6g} s", length, 1 / fundamental));
  }
  return span;
}

std::vector<std::complex<double>> exact_harmonics(const Trajectory& wave, double fundamental, int count) {
  constexpr double parts_in_a_period = 2;  // of the highest harmonic; the quadrature's error is then below 1e-11
  constexpr double most_terms = 1e8;       // parts times harmonics, which take some seconds
  const double span = whole_periods(wave.end() - wave.start(), fundamental);
  const double longest = 1 / (parts_in_a_period * count * fundamental);
  if (span / longest * count > most_terms) {
    throw NoReading(
        fmt::format("its window holds too many periods of {:.6g} Hz; shorten that", count * fundamental));
  }
  const double end = std::min(wave.start() + span, wave.end());
  const double mean = wave.moments(wave.start(), end).mean;
  std::vector<std::complex<double>> amplitudes(count);
  wave.integrate(wave.start(), end, longest, [&](double time, double value, double weight) {
    const std::complex<double> phasor = std::polar(1.0, -2 * std::numbers::pi * fundamental * time);
    std::complex<double> term = 2 * weight / span * (value - mean);
    for (std::complex<double>& amplitude : amplitudes) amplitude += term = product(term, phasor);
  });
  return amplitudes;
}

}  // namespace

std::vector<std::complex<double>> harmonics_of(const Waveform& wave, double fundamental, int count) {
  constexpr std::size_t recompute_every = 32;
  const std::vector<double>& times = wave.times;
  const double span = whole_periods(times.back() - times.front(), fundamental);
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

std::vector<std::complex<double>> harmonics_of(const MeasureInput& input, const std::string& key, int count) {
  const double fundamental = input.numbers.at("fundamental");
  const Trajectory* exact = input.trajectory(key);
  return exact != nullptr ? exact_harmonics(*exact, fundamental, count)
                          : harmonics_of(input.waveforms.at(key), fundamental, count);
}

double least_harmonic(const MeasureInput& input, const std::string& key) {
  const Trajectory* exact = input.trajectory(key);
  return roundoff_of(input.waveforms.at(key).values) + (exact != nullptr ? exact->noise : 0);
}

}  // namespace sensim
