#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/trajectory.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

// A step response. A fraction measures progress from the initial level (0) to the final one (1).
class Step {
 public:
  explicit Step(const MeasureInput& input)
      : wave_(input.waveforms.at("of")), exact_(input.trajectory("of")), initial_(wave_.values.front()) {
    constexpr double least_step = 0.05;      // of the wave's range
    constexpr double settled_within = 0.01;  // of the step, between two late parts of the window
    const double start = wave_.times.front();
    const bool has_final = input.numbers.contains("final");
    final_ = has_final ? input.numbers.at("final") : mean_between(0.95, 1);
    if (input.numbers.contains("initial")) {
      initial_ = input.numbers.at("initial");
    } else if (final_ != initial_) {
      // The mean of the baseline before the step is a better initial level than one noisy sample.
      const double level_until = reaches(0.25) - 4 * (reaches(0.75) - reaches(0.25));
      if (level_until > start) initial_ = mean_over(start, level_until);
    }
    const auto [least, most] = std::ranges::minmax(wave_.values);
    if (!(std::abs(final_ - initial_) > std::max(least_step * (most - least), 1e-12 * std::abs(final_)))) {
      throw NoReading("the wave ends where it starts, so it holds no step");
    }
    if (!has_final && std::abs(fraction_of(mean_between(0.8, 0.9)) - 1) > settled_within) {
      throw NoReading("the wave has not settled by the end of its window; lengthen that, or give 'final'");
    }
  }

  double reaches(double fraction) const {
    const auto found =
        std::ranges::find_if(wave_.values, [&](double value) { return fraction_of(value) >= fraction; });
    if (found == wave_.values.end()) throw NoReading("the wave does not get far enough towards 'final'");
    if (found == wave_.values.begin()) throw NoReading("the step has begun before the window does");
    return crossing(found - wave_.values.begin() - 1, fraction);
  }

  double settles(double band) const {
    std::size_t inside = wave_.values.size();
    while (inside > 0 && std::abs(fraction_of(wave_.values[inside - 1]) - 1) <= band) --inside;
    if (inside == 0) return 0;
    const auto entry = [&] {
      return crossing(inside - 1, fraction_of(wave_.values[inside - 1]) > 1 ? 1 + band : 1 - band);
    };
    if (inside == wave_.values.size() || (exact_ != nullptr ? entry() : wave_.times[inside]) >
                                             std::lerp(wave_.times.front(), wave_.times.back(), 0.95)) {
      throw NoReading("the wave, or its noise, still leaves the band at the end of its window");
    }
    return entry() - wave_.times.front();
  }

  double overshoot() const {
    const auto [least, most] = std::ranges::minmax(wave_.values);
    return std::max({fraction_of(least), fraction_of(most), 1.0}) - 1;
  }

 private:
  double fraction_of(double value) const { return (value - initial_) / (final_ - initial_); }

  double mean_between(double from, double to) const {
    const auto time = [&](double fraction) { return std::lerp(wave_.times.front(), wave_.times.back(), fraction); };
    return mean_over(time(from), time(to));
  }

  double mean_over(double from, double to) const {
    return exact_ != nullptr ? exact_->moments(from, to).mean : time_mean(window_in_si(wave_, from, to));
  }

  double crossing(std::size_t before, double fraction) const {
    if (exact_ != nullptr) {
      return exact_->crossing(std::lerp(initial_, final_, fraction), wave_.times[before], wave_.times[before + 1]);
    }
    const double from = fraction_of(wave_.values[before]);
    return std::lerp(wave_.times[before], wave_.times[before + 1],
                     (fraction - from) / (fraction_of(wave_.values[before + 1]) - from));
  }

  const Waveform& wave_;
  const Trajectory* exact_;
  double initial_;
  double final_;
};

std::vector<MeasureKey> step_keys(const std::vector<MeasureKey>& own = {}) {
  std::vector<MeasureKey> keys{{"of", Kind::waveform, "the response to a step"},
                               {"initial", Kind::number, "the level before it", like_of, optional_key},
                               {"final", Kind::number, "the level that it tends to", like_of, optional_key}};
  keys.insert(keys.end(), own.begin(), own.end());
  return keys;
}

// Returns the time between two fractions of a step, and warns if the samples do not resolve it.
double time_between(const MeasureInput& input, double low, double high, Measured& measured) {
  const Step step(input);
  const double from = step.reaches(low);
  const double to = step.reaches(high);
  const std::vector<double>& times = input.waveforms.at("of").times;
  if (input.trajectories.empty() &&
      std::ranges::lower_bound(times, to) - std::ranges::lower_bound(times, from) < 3) {
    measured.warnings.emplace_back("fewer than three samples lie on the edge, which may be much faster than this");
  }
  return to - from;
}

}  // namespace

MeasureType rise_time_measure() {
  return {"rise_time",
          "The time from 10 to 90 % of a step, up or down.",
          step_keys(),
          {{"", "s"}},
          [](const MeasureInput& input, Measured& measured) {
            measured.values = {time_between(input, 0.1, 0.9, measured)};
          }};
}

MeasureType time_constant_measure() {
  return {"time_constant",
          "That of a first-order lag through 28 and 63 % of a step, whenever it starts.",
          step_keys(),
          {{"", "s"}},
          [](const MeasureInput& input, Measured& measured) {
            // A first-order lag passes these two levels at a third of its time constant and at the whole of it.
            measured.values = {1.5 * time_between(input, -std::expm1(-1.0 / 3), -std::expm1(-1.0), measured)};
          }};
}

MeasureType settling_time_measure() {
  return {"settling_time",
          "The time from the window's start until a step stays within a band.",
          step_keys({{"band", Kind::positive, "on each side, as a share of the step", "%", "2 %"}}),
          {{"", "s"}},
          [](const MeasureInput& input, Measured& measured) {
            measured.values = {Step(input).settles(input.numbers.at("band"))};
          }};
}

MeasureType overshoot_measure() {
  return {"overshoot",
          "How far a step goes beyond its final level, as a share of the step.",
          step_keys(),
          {{"", "%"}},
          [](const MeasureInput& input, Measured& measured) { measured.values = {Step(input).overshoot()}; }};
}

}  // namespace sensim
