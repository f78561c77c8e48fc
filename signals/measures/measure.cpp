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
  static const std::vector<MeasureType> types{
      // Of any wave
      mean_measure(),
      rms_measure(),
      standard_deviation_measure(),
      minimum_measure(),
      maximum_measure(),
      peak_to_peak_measure(),
      final_measure(),
      rise_time_measure(),
      time_constant_measure(),
      settling_time_measure(),
      overshoot_measure(),
      nonlinearity_measure(),
      difference_measure(),
      lag_measure(),
      spectrum_measure(),
      harmonics_measure(),
      harmonic_error_measure(),
      amplitude_ratio_measure(),
      crossing_measure(),
      // Of arterial pulses
      beats_measure(),
      pulse_contour_measure(),
      pulse_wave_velocity_measure(),
      interval_variability_measure(),
      artery_position_measure(),
      blind_identification_measure(),

      // Of a cuff
      oscillometry_measure(),
      oscillometry_ratios_measure(),

      // Of light through tissue
      spo2_measure(),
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
  const auto is_vast = [](double value) { return !(std::abs(value) <= largest_measured); };
  if (is_vast(after) || is_vast(before) || std::ranges::any_of(part.values, is_vast)) {
    throw NoReading(
        fmt::format("'{}' has times or values beyond {:g} in SI, which is the limit", wave.name, largest_measured));
  }
  return part;
}

}  // namespace sensim
