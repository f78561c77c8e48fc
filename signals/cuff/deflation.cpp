#include "signals/cuff/deflation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"

namespace sensim {
namespace {

constexpr double working_step = 0.004;  // s
constexpr double longest_step = 0.101;  // s: 10 samples a second, with a margin
// A smaller rise is taken for a movement, and a smaller fall holds no reading.
constexpr double least_swing = 20 * mm_hg;
constexpr double least_duration = 3;  // s
// A fall that takes more seconds than this is drift, and the work on it would grow as the square of its beats.
constexpr double longest_duration = 1800;
// Below this a cuff hangs loose.
constexpr double slack = 15 * mm_hg;

Samples without_spikes(Samples samples) {
  const Samples middle = running_median(samples, std::max(0.1, 4 * samples.step));
  std::vector<double> deviations(samples.values.size());
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    deviations[i] = std::abs(samples.values[i] - middle.values[i]);
  }
  // Noise and the tips of the beats also differ from the running median, but they are common and spikes are rare.
  const double limit = std::max(3 * quantile(deviations, 0.97), 1.5 * mm_hg + 50 * mm_hg * samples.step);
  for (std::size_t i = 0; i < deviations.size(); ++i) {
    if (deviations[i] > limit) samples.values[i] = middle.values[i];
  }
  return samples;
}

// Estimates the quantisation step from the smallest changes between samples.
double resolution_of(const std::vector<double>& values) {
  constexpr double roundoff = 1e-6 * mm_hg;
  constexpr std::size_t most_samples_per_reversal = 12;
  std::vector<double> changes;
  std::size_t reversals = 0;
  for (std::size_t i = 1; i + 1 < values.size(); ++i) {
    const double change = values[i] - values[i - 1];
    if (std::abs(change) > roundoff) changes.push_back(std::abs(change));
    if (change * (values[i + 1] - values[i]) < 0) ++reversals;
  }
  // Frequent reversals mean that noise dithers the converter, so averaging resolves less than one step.
  return changes.empty() || most_samples_per_reversal * reversals > values.size() ? 0 : quantile(changes, 0.02);
}

// The dump is far faster than the deflation before it, and takes most of the pressure that is left.
std::size_t start_of_dump(const Samples& trend, std::size_t first, std::size_t last) {
  // Within 1.5 s a dump falls at least this far, and this many times as far as the deflation did on average. Lower
  // limits would take a step or a beat for the dump.
  constexpr double least_fall = 15 * mm_hg;
  constexpr double least_speedup = 2.5;
  const std::vector<double>& p = trend.values;
  const std::size_t span = trend.steps_in(1.5);
  for (std::size_t i = first + span; i < last; ++i) {
    const std::size_t later = std::min(i + span, last);
    const double fall = p[i] - p[later];
    const double usual = (p[first] - p[i]) * static_cast<double>(span) / static_cast<double>(i - first);
    const double left = p[std::min(i + 3 * span, last)] - p[last];
    if (fall < std::max(least_fall, least_speedup * usual) || left > (p[i] - p[last]) / 3) continue;
    // The dump starts at the knee, which is the point highest above the chord of the fall.
    const auto height = [&](std::size_t at) {
      return p[at] + fall * static_cast<double>(at - i) / static_cast<double>(later - i);
    };
    std::size_t knee = i;
    for (std::size_t at = i; at < later; ++at) {
      if (height(at) > height(knee)) knee = at;
    }
    return knee;
  }
  return last;
}

// Trims the plateau at either end of a deflation, keeping as much as one level of a stepped deflation lasts.
Deflation trimmed(const Samples& smooth, const Samples& trend, std::size_t top, std::size_t bottom) {
  constexpr double plateau_band = 2 * mm_hg;       // within this of the top or bottom is plateau
  constexpr double least_overshoot = 0.5 * mm_hg;  // of that peak above the running median
  const std::vector<double>& p = trend.values;
  const std::size_t wait = trend.steps_in(2);
  std::size_t first = bottom;
  while (p[first] < p[top] - plateau_band) --first;
  first = std::max(first, top + wait) - wait;
  // The running median flattens the peak of an inflation, which really ends a little later.
  const auto highest =
      std::max_element(smooth.values.begin() + static_cast<long>(first),
                       smooth.values.begin() + static_cast<long>(std::min(first + wait / 2, bottom)));
  if (*highest > p[top] + least_overshoot) first = highest - smooth.values.begin();
  std::size_t last = first;
  while (p[last] > p[bottom] + plateau_band) ++last;
  last = start_of_dump(trend, first, std::min(last + wait, bottom));
  while (last > first && p[last] < slack) --last;
  return {trend.time(static_cast<double>(first)), trend.time(static_cast<double>(last)), p[first], p[last]};
}

}  // namespace

bool CuffTrace::has_gap(double from, double to) const {
  return std::ranges::any_of(gaps, [&](const auto& gap) { return gap.first < to && gap.second > from; });
}

CuffTrace cuff_trace(const Waveform& wave) {
  const double span = wave.times.back() - wave.times.front();
  if (span < least_duration) {
    throw NoReading(fmt::format("the trace is shorter than {} s, so it holds no deflation", least_duration));
  }
  const Samples even = without_spikes(sampled_evenly(wave, working_step));
  if (even.step > longest_step) {
    throw NoReading(fmt::format("samples {:.3g} s apart cannot show a pulse; 25 a second do", even.step));
  }
  if (span > longest_duration && span > 2 * longest_step * static_cast<double>(wave.times.size())) {
    throw NoReading("the trace is mostly gaps; choose a part with 'after' and 'before'");
  }
  std::vector<std::pair<double, double>> gaps;
  for (std::size_t i = 1; i < wave.times.size(); ++i) {
    if (wave.times[i] - wave.times[i - 1] > 1.5 * longest_step) {
      gaps.emplace_back(wave.times[i - 1], wave.times[i]);
    }
  }
  return {sampled_smoothly({"", {}, even.times(), even.values}, working_step), resolution_of(wave.values), gaps};
}

std::vector<Deflation> find_deflations(const Samples& pressure) {
  const Samples smooth = gaussian_smoothed(pressure, 0.04);
  const Samples trend = running_median(smooth, 2);
  const std::vector<double>& p = trend.values;
  std::vector<Deflation> found;
  bool fell = false;
  for (std::size_t i = 0, top = 0, bottom = 0; i <= p.size(); ++i) {
    const bool has_fallen = p[top] - p[bottom] >= least_swing;
    if (has_fallen && (i == p.size() || p[i] > p[bottom] + least_swing)) {
      fell = true;
      const Deflation deflation = trimmed(smooth, trend, top, bottom);
      const double duration = deflation.end - deflation.start;
      if (duration >= least_duration && duration <= longest_duration &&
          deflation.top - deflation.bottom >= least_swing) {
        found.push_back(deflation);
      }
      top = bottom = i;
    } else if (i < p.size() && p[i] > p[top]) {
      top = bottom = i;
    } else if (i < p.size() && p[i] < p[bottom]) {
      bottom = i;
    }
  }
  if (!found.empty()) return found;
  const auto [lowest, highest] = std::ranges::minmax(p);
  throw NoReading(fmt::format("there is no deflation: the pressure, which spans {:.4g} to {:.4g} mmHg, {}",
                              lowest / mm_hg, highest / mm_hg,
                              fell ? "does not fall by 20 mmHg over 3 s to 30 min" : "never falls by 20 mmHg"));
}

Samples part_of(const Samples& samples, const Deflation& deflation) {
  const auto first = static_cast<long>(samples.nearest(deflation.start));
  const auto last = static_cast<long>(samples.nearest(deflation.end));
  return {samples.time(static_cast<double>(first)),
          samples.step,
          {samples.values.begin() + first, samples.values.begin() + last + 1}};
}

}  // namespace sensim
