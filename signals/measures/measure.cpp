#include "signals/measures/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

// Sums of the squares and cubes of larger numbers would overflow.
constexpr double largest_measured = 1e100;

Waveform without_missing(const Waveform& wave) {
  Waveform known{wave.name, wave.unit};
  for (std::size_t i = 0; i < wave.times.size(); ++i) {
    if (std::isnan(wave.values[i])) continue;
    known.times.push_back(wave.times[i]);
    known.values.push_back(wave.values[i]);
  }
  return known;
}

}  // namespace

const std::vector<MeasureType>& measure_types() {
  using enum MeasureSampling;
  const auto with = [](MeasureSampling sampling, MeasureType type) {
    type.sampling = sampling;
    return type;
  };
  static const std::vector<MeasureType> types{
      // Of any wave
      with(levels, mean_measure()),
      with(levels, rms_measure()),
      with(levels, standard_deviation_measure()),
      with(levels, minimum_measure()),
      with(levels, maximum_measure()),
      with(levels, peak_to_peak_measure()),
      with(levels, final_measure()),
      with(crossings, rise_time_measure()),
      with(crossings, time_constant_measure()),
      with(crossings, settling_time_measure()),
      with(crossings, overshoot_measure()),
      nonlinearity_measure(),
      with(integrals, difference_measure()),
      lag_measure(),
      spectrum_measure(),
      with(integrals, harmonics_measure()),
      with(integrals, harmonic_error_measure()),
      with(integrals, amplitude_ratio_measure()),
      with(crossings, crossing_measure()),
      // Of arterial pulses
      with(physiological, beats_measure()),
      with(physiological, pulse_contour_measure()),
      with(physiological, pulse_wave_velocity_measure()),
      with(physiological, interval_variability_measure()),
      artery_position_measure(),
      with(physiological, blind_identification_measure()),

      // Of a cuff
      with(physiological, oscillometry_measure()),
      with(physiological, oscillometry_ratios_measure()),

      // Of light through tissue
      with(physiological, spo2_measure()),
  };
  return types;
}

const MeasureType& find_measure_type(const std::string& name, const Location& where) {
  std::vector<std::string> known;
  for (const MeasureType& type : measure_types()) {
    if (type.name == name) return type;
    known.push_back(type.name);
  }
  refuse(where, fmt::format("unknown measure '{}'", name), suggest(name, known));
}

Unit measure_unit(const std::string& text, const Unit& of) {
  if (text == difference_like_of && of.offset != 0) return si_unit(of.dimension);
  return text == like_of || text == difference_like_of ? of : *find_unit(text);
}

void require_measurable(const Waveform& wave) {
  const auto is_vast = [](double value) { return !(std::abs(value) <= largest_measured); };
  if (is_vast(wave.times.front()) || is_vast(wave.times.back()) || std::ranges::any_of(wave.values, is_vast)) {
    throw NoReading(
        fmt::format("'{}' has times or values beyond {:g} in SI, which is the limit", wave.name, largest_measured));
  }
}

Waveform window_in_si(const Waveform& wave, double after, double before) {
  if (std::ranges::any_of(wave.values, [](double value) { return std::isnan(value); })) {
    return window_in_si(without_missing(wave), after, before);
  }
  if (!wave.times.empty()) {
    after = std::max(after, wave.times.front());
    before = std::min(before, wave.times.back());
  }
  if (wave.times.empty() || !(after < before)) {
    throw NoReading(fmt::format("'{}' has fewer than two samples in its window", wave.name));
  }
  // A sample within round-off of an end is not repeated beside it.
  const auto first = std::ranges::upper_bound(wave.times, after + 1e-12 * std::abs(after)) - wave.times.begin();
  const auto end =
      std::max(first, std::ranges::lower_bound(wave.times, before - 1e-12 * std::abs(before)) - wave.times.begin());
  Waveform part{wave.name, si_unit(wave.unit.dimension), {after}, {wave.at(after)}};
  part.times.insert(part.times.end(), wave.times.begin() + first, wave.times.begin() + end);
  part.values.insert(part.values.end(), wave.values.begin() + first, wave.values.begin() + end);
  part.times.push_back(before);
  part.values.push_back(wave.at(before));
  for (double& value : part.values) value = wave.unit.to_si(value);
  require_measurable(part);
  return part;
}

}  // namespace sensim
