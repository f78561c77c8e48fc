// Waves from formulas, and measures on them.
#pragma once

#include <cmath>

#include "signals/measures/measure.hpp"
#include "testing.hpp"

namespace sensim::testing {

template <class Formula>
Waveform wave_of(double duration, double step, const Formula& formula) {
  Waveform wave;
  for (long i = 0; i <= std::lround(duration / step); ++i) {
    wave.times.push_back(static_cast<double>(i) * step);
    wave.values.push_back(formula(wave.times.back()));
  }
  return wave;
}

/// In SI, with the defaults of the keys that are not given.
inline Measured take(const std::string& name, const std::map<std::string, Waveform>& waves,
                     const std::map<std::string, double>& numbers = {}) {
  const MeasureType& type = find_measure_type(name, {});
  MeasureInput input{{}, numbers, true};
  for (const auto& [key, wave] : waves) input.waveforms[key] = window_in_si(wave, -HUGE_VAL, HUGE_VAL);
  for (const MeasureKey& key : type.keys) {
    if (key.fallback.empty() || key.fallback == optional_key) continue;
    const auto word = std::ranges::find(key.words, key.fallback);
    input.numbers.emplace(key.name, key.words.empty() ? parse_quantity(key.fallback, {}).si()
                                                      : static_cast<double>(word - key.words.begin()));
  }
  Measured measured;
  type.compute(input, measured);
  return measured;
}

}  // namespace sensim::testing
