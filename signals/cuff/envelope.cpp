#include "signals/cuff/envelope.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "signals/cuff/deflation.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

constexpr std::size_t points = 801;

std::vector<double> sorted_pressures(const std::vector<CuffBeat>& beats) {
  std::vector<double> pressures(beats.size());
  std::ranges::transform(beats, pressures.begin(), &CuffBeat::pressure);
  std::ranges::sort(pressures);
  return pressures;
}

// Returns the value at `pressure` of a parabola fitted by least squares, under a Gaussian window of deviation
// `width`.
double parabola_at(double pressure, double width, const std::vector<CuffBeat>& beats,
                   const std::vector<double>& weights) {
  // Where beats are sparse, the window widens to hold the nearest on both sides.
  double below = HUGE_VAL;
  double above = HUGE_VAL;
  for (const CuffBeat& beat : beats) {
    double& side = beat.pressure < pressure ? below : above;
    side = std::min(side, std::abs(beat.pressure - pressure));
  }
  if (std::isfinite(below + above)) width = std::max(width, 0.6 * (below + above));
  std::array<double, 5> s{};
  std::array<double, 3> b{};
  for (std::size_t i = 0; i < beats.size(); ++i) {
    const double x = (beats[i].pressure - pressure) / width;
    double term = weights[i] * std::exp(-x * x / 2);
    for (std::size_t power = 0; power < s.size(); ++power, term *= x) {
      s.at(power) += term;
      if (power < b.size()) b.at(power) += term * beats[i].amplitude;
    }
  }
  // A slight ridge penalty on slope and curvature keeps them bounded where few beats determine them.
  const double slope = s[2] + 1e-3 * s[0];
  const double curvature = s[4] + 2e-2 * s[0];
  const std::array minors{slope * curvature - s[3] * s[3], s[2] * s[3] - s[1] * curvature,
                          s[1] * s[3] - s[2] * slope};
  return (b[0] * minors[0] + b[1] * minors[1] + b[2] * minors[2]) /
         (s[0] * minors[0] + s[1] * minors[1] + s[2] * minors[2]);
}

// Iteratively reweighted, so that beats far from the fit lose their influence.
Envelope smoothed(const std::vector<CuffBeat>& beats, double width) {
  std::vector<double> weights(beats.size(), 1.0);
  for (int pass = 0; pass < 3; ++pass) {
    std::vector<double> residuals(beats.size());
    std::vector<double> fitted(beats.size());
    for (std::size_t i = 0; i < beats.size(); ++i) {
      fitted[i] = parabola_at(beats[i].pressure, width, beats, weights);
      residuals[i] = std::abs(beats[i].amplitude - fitted[i]);
    }
    const double outlier_scale = std::max({5 * median(residuals), 0.15 * std::ranges::max(fitted), 1e-9 * mm_hg});
    for (std::size_t i = 0; i < beats.size(); ++i) weights[i] = 1 / (1 + std::pow(residuals[i] / outlier_scale, 4));
  }
  const std::vector<double> pressures = sorted_pressures(beats);
  Envelope envelope;
  for (std::size_t i = 0; i < points; ++i) {
    const double pressure = std::lerp(pressures.front(), pressures.back(), static_cast<double>(i) / (points - 1));
    envelope.pressures.push_back(pressure);
    envelope.amplitudes.push_back(parabola_at(pressure, width, beats, weights));
  }
  envelope.peak = std::ranges::max_element(envelope.amplitudes) - envelope.amplitudes.begin();
  return envelope;
}

std::optional<double> crossing(const Envelope& envelope, double ratio, long direction) {
  const std::vector<double>& amplitudes = envelope.amplitudes;
  const double level = ratio * envelope.largest();
  for (long i = static_cast<long>(envelope.peak) + direction; i >= 0 && i < std::ssize(amplitudes);
       i += direction) {
    if (amplitudes[i] >= level) continue;
    const double fraction = (level - amplitudes[i]) / (amplitudes[i - direction] - amplitudes[i]);
    return std::lerp(envelope.pressures[i], envelope.pressures[i - direction], fraction);
  }
  return std::nullopt;
}

}  // namespace

double Envelope::at(double pressure) const { return Waveform{"", {}, pressures, amplitudes}.at(pressure); }
std::optional<double> Envelope::above(double ratio) const { return crossing(*this, ratio, 1); }
std::optional<double> Envelope::below(double ratio) const { return crossing(*this, ratio, -1); }

Envelope envelope_of(const std::vector<CuffBeat>& beats) {
  constexpr double width_level = 0.6;  // the fraction of the peak at which the envelope's width is taken
  // The smoothing window is proportional to the width of the envelope, which a first fit with a broad window finds.
  const Envelope rough = smoothed(beats, 10 * mm_hg);
  const double width = rough.above(width_level).value_or(rough.pressures.back()) -
                       rough.below(width_level).value_or(rough.pressures.front());
  // The window also widens with the scatter of the beats.
  std::vector<double> residuals;
  for (const CuffBeat& beat : beats) {
    const double expected = rough.at(beat.pressure);
    if (expected > rough.largest() / 2) residuals.push_back(std::abs(beat.amplitude - expected) / rough.largest());
  }
  const double scatter = residuals.empty() ? 0 : median(residuals);
  return smoothed(beats, std::clamp(std::min(0.11 + scatter, 0.22) * width, 3 * mm_hg, 14 * mm_hg));
}

std::pair<double, double> widest_gap(const std::vector<CuffBeat>& beats, double low, double high) {
  const std::vector<double> pressures = sorted_pressures(beats);
  std::pair widest{low, low};
  for (std::size_t i = 1; i < pressures.size(); ++i) {
    if (pressures[i] < low || pressures[i - 1] > high) continue;
    if (pressures[i] - pressures[i - 1] > widest.second - widest.first) widest = {pressures[i - 1], pressures[i]};
  }
  return widest;
}

}  // namespace sensim
