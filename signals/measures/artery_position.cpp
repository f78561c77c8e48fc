#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

// Below this, two sensors are not taken to show the same pulse.
constexpr double least_correlation = 0.5;
// The least curvature (negated second difference) of the log amplitude across the sensors. With less, gains that
// differ by 1 % would move the peak by a twentieth of the pitch or more.
constexpr double least_curvature = 0.1;
// At this curvature the outer pulses are a fifth of the middle one, and so far out a real profile is no longer
// Gaussian.
constexpr double most_curvature = 3.2;

// Returns the pulse amplitude at each sensor relative to the middle one. Regression leaves out noise that the
// sensors do not share.
std::array<double, 3> pulse_ratios(const MeasureInput& input) {
  constexpr double least_pulse = 1e-5;  // of the mean level; less is the solver's numerical error
  const Waveform& middle = input.waveforms.at("of");
  const auto ratio_at = [&](const char* side) {
    const auto [own, other] = at_same_times(middle, input.waveforms.at(side));
    for (const Waveform* wave : {&own, &other}) {
      if (!(standard_deviation(wave->values) > least_pulse * std::abs(mean_of(wave->values)))) {
        throw NoReading(fmt::format("the wave under '{}' has no pulse", wave == &own ? "of" : side));
      }
    }
    const double gain = calibrate(own.values, other.values, true, true).gain;
    if (!(gain * standard_deviation(own.values) > least_correlation * standard_deviation(other.values))) {
      throw NoReading(fmt::format("the waves under 'of' and '{}' do not show the same pulse", side));
    }
    return gain;
  };
  return {ratio_at("left"), 1, ratio_at("right")};
}

void compute_artery_position(const MeasureInput& input, Measured& measured) {
  const double pitch = input.numbers.at("pitch");
  const std::array<double, 3> ratios = pulse_ratios(input);
  const double slope = std::log(ratios[2] / ratios[0]) / 2;
  const double curvature = -std::log(ratios[2] * ratios[0]);
  const auto gaussian = [&](double pitches) { return std::exp(pitches * (slope - curvature / 2 * pitches)); };
  if (input.wants_details) {
    Series curve{"bell curve"};
    for (int i = -30; i <= 30; ++i) curve.add(pitch * i / 20, gaussian(i / 20.0));
    const Series sensors{"sensors", {-pitch, 0, pitch}, {ratios.begin(), ratios.end()}, Series::Style::points};
    measured.panels = {{{"position", "mm"}, {"pulse over the middle one", ""}, {curve, sensors}}};
  }
  if (std::abs(slope) > std::max(curvature, least_curvature)) {
    throw NoReading(fmt::format("the artery lies near or beyond the {} sensor", slope > 0 ? "right" : "left"));
  }
  if (curvature < least_curvature) throw NoReading("the three pulses show no clear peak");
  if (curvature > most_curvature) {
    measured.warnings.emplace_back("the outer sensors feel little of the pulse, so the position is rough");
  }
  measured.values = {pitch * slope / curvature, 1 / gaussian(slope / curvature)};
}

}  // namespace

MeasureType artery_position_measure() {
  using Kind = MeasureKey::Kind;
  return {"artery_position",
          "Where an artery lies under a row of three like sensors: the peak of a bell curve through their pulses.",
          {{"of", Kind::waveform, "the middle sensor"},
           {"left", Kind::waveform_like_of, "the sensor on the negative side"},
           {"right", Kind::waveform_like_of, "the sensor on the positive side"},
           {"pitch", Kind::positive, "from one sensor to the next", "mm"}},
          {{"offset", "mm"}, {"share", "%"}},
          compute_artery_position};
}

}  // namespace sensim
