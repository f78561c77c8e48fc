#include "signals/cuff/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "signals/cuff/deflation.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

constexpr double shortest_period = 60.0 / 250;
constexpr double longest_period = 60.0 / 25;

// Beyond the slope that is usual nearby.
Samples slopes_of(const Samples& samples, double blur) {
  const std::vector<double> smooth = blurred(samples, blur).values;
  Samples slopes{samples.start, samples.step, std::vector<double>(smooth.size())};
  // The blur narrows at the ends, which would leave the noise there.
  const std::size_t margin = std::min(samples.steps_in(2 * blur), (smooth.size() - 1) / 2);
  for (std::size_t i = 0; i < smooth.size(); ++i) {
    const std::size_t at = std::clamp(i, margin, smooth.size() - 1 - margin);
    slopes.values[i] = (smooth[at + 1] - smooth[at - 1]) / (2 * samples.step);
  }
  const Samples usual = running_median(slopes, 2.5);
  std::ranges::transform(slopes.values, usual.values, slopes.values.begin(), std::minus{});
  return slopes;
}

std::span<const double> around(const std::vector<double>& values, std::size_t at, std::size_t reach) {
  const std::size_t first = at - std::min(at, reach);
  return std::span(values).subspan(first, std::min(at + reach + 1, values.size()) - first);
}

struct Fall {
  std::size_t first;
  std::size_t last;
  double speed;
  double depth;
  bool outruns_pulse;  ///< a pulse rises faster than it falls
};

std::vector<Fall> fast_falls(const Samples& pressure) {
  const Samples slopes = slopes_of(pressure, 0.03);
  const std::vector<double>& slope = slopes.values;
  std::vector<Fall> falls;
  for (std::size_t i = 0; i < slope.size(); ++i) {
    if (slope[i] > -5 * mm_hg || slope[i] > std::ranges::min(around(slope, i, slopes.steps_in(0.2)))) continue;
    Fall fall{i, i, -slope[i], 0, -slope[i] > 1.3 * std::ranges::max(around(slope, i, slopes.steps_in(1)))};
    while (fall.first > 0 && slope[fall.first] < 0.1 * slope[i]) --fall.first;
    while (fall.last + 1 < slope.size() && slope[fall.last] < 0.1 * slope[i]) ++fall.last;
    for (std::size_t at = fall.first; at < fall.last; ++at) fall.depth -= slope[at] * slopes.step;
    if (fall.depth > 1.5 * mm_hg) falls.push_back(fall);
    i = fall.last;
  }
  return falls;
}

// The peaks that are the highest within `apart`, and not far below the highest within `reach` on both sides.
std::vector<std::size_t> peaks_of(const Samples& slopes, double apart, double reach, double share) {
  const std::vector<double>& slope = slopes.values;
  const std::size_t half = slopes.steps_in(reach / 2);
  std::vector<std::size_t> places;
  for (std::size_t i = 1; i + 1 < slope.size(); ++i) {
    if (slope[i] <= 0 || slope[i] <= slope[i - 1] || slope[i] < slope[i + 1]) continue;
    if (slope[i] < std::ranges::max(around(slope, i, slopes.steps_in(apart)))) continue;
    const double before = std::ranges::max(around(slope, i - std::min(i, half), half));
    const double after = std::ranges::max(around(slope, std::min(i + half, slope.size() - 1), half));
    if (slope[i] >= share * std::min(before, after)) places.push_back(i);
  }
  return places;
}

struct Rhythm {
  double blur = 0;
  double period = 0;
  double regular = 0;  ///< the share of the intervals that are near the period
};

// Strong beats count most, but no more than those of the strongest third of the time, lest a movement prevail.
Rhythm rhythm_of(const Samples& samples, double blur) {
  const Samples slopes = slopes_of(samples, blur);
  const std::vector<std::size_t> places = peaks_of(slopes, 0.8 * shortest_period, longest_period * 0.8, 0.55);
  std::vector<double> strengths;
  for (std::size_t i = 0; i < slopes.values.size(); i += slopes.steps_in(0.25)) {
    strengths.push_back(std::ranges::max(around(slopes.values, i, slopes.steps_in(0.6))));
  }
  const double strong = quantile(strengths, 0.67);
  std::vector<std::pair<double, double>> intervals;
  double total = 0;
  for (std::size_t i = 1; i < places.size(); ++i) {
    const double interval = static_cast<double>(places[i] - places[i - 1]) * samples.step;
    if (interval > longest_period) continue;
    const double strength = std::min({slopes.values[places[i - 1]], slopes.values[places[i]], strong});
    intervals.emplace_back(interval, interval * std::pow(strength, 3));
    total += intervals.back().second;
  }
  if (!(total > 0)) return {};
  std::ranges::sort(intervals);
  Rhythm rhythm{blur};
  double passed = 0;
  for (const auto& [interval, weight] : intervals) {
    if (passed < total / 2) rhythm.period = interval;
    passed += weight;
  }
  for (const auto& [interval, weight] : intervals) {
    if (std::abs(interval / rhythm.period - 1) < 0.2) rhythm.regular += weight / total;
  }
  return rhythm;
}

}  // namespace

std::optional<Levelled> without_steps(const Samples& pressure) {
  const std::vector<Fall> falls = fast_falls(pressure);
  std::vector<double> speeds;
  std::vector<double> depths;
  double stepped = 0;
  for (const Fall& fall : falls) {
    if (!fall.outruns_pulse) continue;
    speeds.push_back(fall.speed);
    depths.push_back(fall.depth);
    stepped += fall.depth;
  }
  const std::vector<double> p = blurred(pressure, 0.01).values;
  if (speeds.size() < 3 || stepped < 0.3 * (p.front() - p.back())) return std::nullopt;

  // Among strong pulses, a step is known by its likeness to the others.
  const double speed = median(speeds);
  const double depth = median(depths);
  Levelled levelled{pressure, std::vector<bool>(p.size())};
  double lost = 0;
  std::size_t at = 0;
  for (const Fall& fall : falls) {
    if (!fall.outruns_pulse && (fall.speed < 0.7 * speed || fall.depth < 0.7 * depth)) continue;
    for (; at < fall.first; ++at) levelled.samples.values[at] += lost;
    for (; at <= fall.last; ++at) {
      levelled.samples.values[at] = p[fall.first] + lost;
      levelled.in_step[at] = true;
    }
    lost += p[fall.first] - p[fall.last];
  }
  for (; at < p.size(); ++at) levelled.samples.values[at] += lost;
  return levelled;
}

CuffUpstrokes find_cuff_upstrokes(const Samples& samples) {
  // More blur hides noise, but also a fast pulse, so it has to earn its place.
  Rhythm rhythm;
  for (const double blur : {0.04, 0.07, 0.11}) {
    const Rhythm tried = rhythm_of(samples, blur);
    if (rhythm.period == 0 || tried.regular > rhythm.regular + 0.1) rhythm = tried;
  }
  if (rhythm.period == 0) return {};
  const Samples slopes = slopes_of(samples, std::max(rhythm.blur, 0.05 * rhythm.period));
  return {rhythm.period, peaks_of(slopes, 0.5 * rhythm.period, 1.1 * rhythm.period, 0.4)};
}

}  // namespace sensim
