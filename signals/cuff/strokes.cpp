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

// Returns the smoothed derivative minus its running median, which removes the deflation.
Samples slopes_of(const Samples& samples, double sigma) {
  const std::vector<double> smooth = gaussian_smoothed(samples, sigma).values;
  Samples slopes{samples.start, samples.step, std::vector<double>(smooth.size())};
  // The kernel narrows at the ends and leaves noise there, so the nearest well-smoothed slope is used instead.
  const std::size_t margin = std::min(samples.steps_in(2 * sigma), (smooth.size() - 1) / 2);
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
  bool outruns_pulse;  ///< it is faster than any rise nearby, whereas a pulse rises faster than it falls
};

std::vector<Fall> fast_falls(const Samples& pressure) {
  // A step of the valve is at least this fast (per second) and this deep. Lower limits admit more of the
  // downstrokes of beats.
  constexpr double least_speed = 5 * mm_hg;
  constexpr double least_depth = 1.5 * mm_hg;
  constexpr double speed_margin = 1.3;  // over the fastest rise within a second
  constexpr double edge = 0.1;          // a fall ends where its slope is this fraction of the steepest
  const Samples slopes = slopes_of(pressure, 0.03);
  const std::vector<double>& slope = slopes.values;
  std::vector<Fall> falls;
  for (std::size_t i = 0; i < slope.size(); ++i) {
    if (slope[i] > -least_speed || slope[i] > std::ranges::min(around(slope, i, slopes.steps_in(0.2)))) continue;
    Fall fall{i, i, -slope[i], 0,
              -slope[i] > speed_margin * std::ranges::max(around(slope, i, slopes.steps_in(1)))};
    while (fall.first > 0 && slope[fall.first] < edge * slope[i]) --fall.first;
    while (fall.last + 1 < slope.size() && slope[fall.last] < edge * slope[i]) ++fall.last;
    for (std::size_t at = fall.first; at < fall.last; ++at) fall.depth -= slope[at] * slopes.step;
    if (fall.depth > least_depth) falls.push_back(fall);
    i = fall.last;
  }
  return falls;
}

// Returns the peaks that are the highest within `apart` seconds, and reach `fraction` of the highest within `reach`
// seconds on at least one side.
std::vector<std::size_t> peaks_of(const Samples& slopes, double apart, double reach, double fraction) {
  const std::vector<double>& slope = slopes.values;
  const std::size_t half = slopes.steps_in(reach / 2);
  std::vector<std::size_t> positions;
  for (std::size_t i = 1; i + 1 < slope.size(); ++i) {
    if (slope[i] <= 0 || slope[i] <= slope[i - 1] || slope[i] < slope[i + 1]) continue;
    if (slope[i] < std::ranges::max(around(slope, i, slopes.steps_in(apart)))) continue;
    const double before = std::ranges::max(around(slope, i - std::min(i, half), half));
    const double after = std::ranges::max(around(slope, std::min(i + half, slope.size() - 1), half));
    if (slope[i] >= fraction * std::min(before, after)) positions.push_back(i);
  }
  return positions;
}

struct Rhythm {
  double sigma = 0;
  double period = 0;
  double regularity = 0;  ///< the weighted fraction of the intervals that are near the period
};

// The period is a weighted median of the intervals. Strong beats weigh most, but the weight is capped at that of
// the strongest third of the record, so that a movement cannot dominate.
Rhythm rhythm_of(const Samples& samples, double sigma) {
  constexpr double period_tolerance = 0.2;  // an interval this near the period counts as regular
  const Samples slopes = slopes_of(samples, sigma);
  const std::vector<std::size_t> positions = peaks_of(slopes, 0.8 * shortest_period, longest_period * 0.8, 0.55);
  std::vector<double> strengths;
  for (std::size_t i = 0; i < slopes.values.size(); i += slopes.steps_in(0.25)) {
    strengths.push_back(std::ranges::max(around(slopes.values, i, slopes.steps_in(0.6))));
  }
  const double strong = quantile(strengths, 0.67);
  std::vector<std::pair<double, double>> intervals;
  double total = 0;
  for (std::size_t i = 1; i < positions.size(); ++i) {
    const double interval = static_cast<double>(positions[i] - positions[i - 1]) * samples.step;
    if (interval > longest_period) continue;
    const double strength = std::min({slopes.values[positions[i - 1]], slopes.values[positions[i]], strong});
    intervals.emplace_back(interval, interval * std::pow(strength, 3));
    total += intervals.back().second;
  }
  if (!(total > 0)) return {};
  std::ranges::sort(intervals);
  Rhythm rhythm{sigma};
  double passed = 0;
  for (const auto& [interval, weight] : intervals) {
    if (passed < total / 2) rhythm.period = interval;
    passed += weight;
  }
  for (const auto& [interval, weight] : intervals) {
    if (std::abs(interval / rhythm.period - 1) < period_tolerance) rhythm.regularity += weight / total;
  }
  return rhythm;
}

}  // namespace

std::optional<Levelled> without_steps(const Samples& pressure) {
  // A deflation is stepped if this many clear steps make up this fraction of its fall.
  constexpr std::size_t least_steps = 3;
  constexpr double least_stepped = 0.3;
  constexpr double similar = 0.7;  // of the median speed and depth of the clear steps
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
  const std::vector<double> p = gaussian_smoothed(pressure, 0.01).values;
  if (speeds.size() < least_steps || stepped < least_stepped * (p.front() - p.back())) return std::nullopt;

  // Among strong beats a step may not be the fastest edge, so it is recognised by being nearly as fast and deep as
  // the clear steps.
  const double speed = median(speeds);
  const double depth = median(depths);
  Levelled levelled{pressure, std::vector<bool>(p.size())};
  double lost = 0;
  std::size_t at = 0;
  for (const Fall& fall : falls) {
    if (!fall.outruns_pulse && (fall.speed < similar * speed || fall.depth < similar * depth)) continue;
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
  // More smoothing suppresses noise but also a fast pulse, so it must make the rhythm this much more regular.
  constexpr double least_improvement = 0.1;
  Rhythm rhythm;
  for (const double sigma : {0.04, 0.07, 0.11}) {
    const Rhythm tried = rhythm_of(samples, sigma);
    if (rhythm.period == 0 || tried.regularity > rhythm.regularity + least_improvement) rhythm = tried;
  }
  if (rhythm.period == 0) return {};
  const Samples slopes = slopes_of(samples, std::max(rhythm.sigma, 0.05 * rhythm.period));
  return {rhythm.period, peaks_of(slopes, 0.5 * rhythm.period, 1.1 * rhythm.period, 0.4)};
}

}  // namespace sensim
