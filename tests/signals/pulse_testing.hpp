// Pulse waves whose beats are known in closed form.
#pragma once

#include <algorithm>
#include <numbers>
#include <random>

#include "signals/measure_testing.hpp"
#include "signals/recording_testing.hpp"

namespace sensim::testing {

inline constexpr double mmhg = 133.322387415;

/// From 80 to 120 as half a cosine over `rise`, and back as another over the rest of the beat, so its mean is 100.
/// A dicrotic wave of this `height` adds a whole cosine on the way down.
struct CosinePulse {
  std::vector<double> onsets;
  double rise = 0.12;
  double dicrotic = 0;

  /// The tangent at the middle of the rise has the slope pi/2 over it.
  double foot(std::size_t beat) const { return onsets.at(beat) + rise * (0.5 - 1 / std::numbers::pi); }

  double operator()(double time) const {
    const auto next = std::ranges::upper_bound(onsets, time);
    const double since = time - next[-1];
    const auto arch = [](double share) { return std::pow(std::sin(std::numbers::pi / 2 * share), 2); };
    if (since < rise) return 80 + 40 * arch(since / rise);
    if (dicrotic == 0) return 80 + 40 * arch((*next - time) / (*next - next[-1] - rise));
    return 80 + 40 * arch(std::min(since / rise, 2.0)) + dicrotic * arch(std::clamp(since / rise - 2, 0.0, 2.0));
  }
};

/// From before time zero, which falls late in a beat, to after `duration`. The intervals are used in turn.
inline std::vector<double> onsets_of(double duration, const std::vector<double>& intervals) {
  std::vector<double> onsets{-0.7 * intervals[0] - 2 * intervals.back(), -0.7 * intervals[0] - intervals.back(),
                             -0.7 * intervals[0]};
  for (std::size_t i = 0; onsets.back() < duration + 3; ++i) {
    onsets.push_back(onsets.back() + intervals[i % intervals.size()]);
  }
  return onsets;
}

/// The same numbers on every platform.
class Dice {
 public:
  explicit Dice(unsigned seed) : generator_(seed) {}
  double uniform(double low, double high) {
    return std::lerp(low, high, (static_cast<double>(generator_()) + 0.5) / 0x1p32);
  }
  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform(0, 1)));
    return radius * std::cos(uniform(0, 2 * std::numbers::pi));
  }
  std::vector<double> uniforms(std::size_t count, double low, double high) {
    std::vector<double> all(count);
    for (double& each : all) each = uniform(low, high);
    return all;
  }

 private:
  std::mt19937 generator_;
};

inline double result(const std::string& type, const Measured& measured, const std::string& name) {
  const std::vector<MeasureResult>& results = find_measure_type(type, {}).results;
  return measured.values.at(std::ranges::find(results, name, &MeasureResult::name) - results.begin());
}

inline Waveform recorded(const std::string& spec) {
  std::vector<std::string> warnings;
  return read_one(spec, warnings);
}

inline std::string no_reading(const std::string& type, const std::map<std::string, Waveform>& waves,
                              const std::map<std::string, double>& numbers = {}) {
  return message_of<NoReading>([&] { take(type, waves, numbers); });
}

}  // namespace sensim::testing
