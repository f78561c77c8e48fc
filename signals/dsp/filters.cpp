#include "signals/dsp/filters.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

// One pass of the Butterworth biquad, starting in the steady state of the first value.
void filter_forwards(std::vector<double>& values, double warped_corner) {
  const double square = warped_corner * warped_corner;
  const double norm = 1 + std::numbers::sqrt2 * warped_corner + square;
  const double b = square / norm;
  const double a1 = 2 * (square - 1) / norm;
  const double a2 = (1 - std::numbers::sqrt2 * warped_corner + square) / norm;
  const double level = values.front();
  double next = 0;
  double after_next = 0;
  for (double& value : values) {
    const double in = value - level;
    const double out = b * in + next;
    next = 2 * b * in - a1 * out + after_next;
    after_next = b * in - a2 * out;
    value = out + level;
  }
}

// Cubic Hermite interpolation at `fraction` of an interval. The slopes are per interval, not per second.
double on_cubic(double from, double to, double first_slope, double last_slope, double fraction) {
  const double change = to - from;
  return from + fraction * (change + (1 - fraction) * ((1 - fraction) * (first_slope - change) +
                                                       fraction * (change - last_slope)));
}

// The running trapezoidal integral of a waveform. It must be queried at non-decreasing times.
class Area {
 public:
  explicit Area(const Waveform& wave) : wave_(wave) {}

  double up_to(double time) {
    for (; at_ + 1 < wave_.times.size() && wave_.times[at_ + 1] <= time; ++at_) {
      sum_ += (wave_.times[at_ + 1] - wave_.times[at_]) * (wave_.values[at_ + 1] + wave_.values[at_]) / 2;
    }
    return sum_ + (time - wave_.times[at_]) * (wave_.values[at_] + wave_.at(time)) / 2;
  }

 private:
  const Waveform& wave_;
  std::size_t at_ = 0;
  double sum_ = 0;
};

}  // namespace

std::vector<double> Samples::times() const {
  std::vector<double> all(values.size());
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = time(static_cast<double>(i));
  return all;
}

std::size_t Samples::steps_in(double duration) const {
  return static_cast<std::size_t>(std::clamp(std::round(duration / step), 1.0, 1e15));
}

std::size_t Samples::nearest(double when) const {
  return static_cast<std::size_t>(
      std::clamp(std::round((when - start) / step), 0.0, static_cast<double>(values.size() - 1)));
}

double Samples::at(double when) const {
  const double position = (when - start) / step;
  if (!(position > 0)) return values.front();
  if (position >= static_cast<double>(values.size() - 1)) return values.back();
  const auto i = static_cast<std::size_t>(position);
  const double change = values[i + 1] - values[i];
  return on_cubic(values[i], values[i + 1], i > 0 ? (values[i + 1] - values[i - 1]) / 2 : change,
                  i + 2 < values.size() ? (values[i + 2] - values[i]) / 2 : change,
                  position - static_cast<double>(i));
}

Vertex vertex_of(std::size_t position, double before, double value, double after) {
  const bool is_extreme = (value - before) * (value - after) >= 0 && before + after != 2 * value;
  const double offset = is_extreme ? (before - after) / (2 * (before + after - 2 * value)) : 0;
  return {static_cast<double>(position) + offset, value + (after - before) * offset / 4};
}

double median_step(const Waveform& wave) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < wave.times.size(); ++i) {
    if (wave.times[i] > wave.times[i - 1]) steps.push_back(wave.times[i] - wave.times[i - 1]);
  }
  return median(std::move(steps));
}

Samples sampled_evenly(const Waveform& wave, double shortest_step) {
  // A step this many times the wave's own would skip samples, so they are averaged instead.
  constexpr double least_decimation = 1.5;
  const double span = wave.times.back() - wave.times.front();
  // A long gap must not ask for more samples than memory holds.
  const double usual = std::max(median_step(wave), span / static_cast<double>(16 * wave.times.size()));
  const double count = std::max(std::round(span / std::max(usual, shortest_step)), 1.0);
  Samples samples{wave.times.front(), span / count, std::vector<double>(static_cast<std::size_t>(count) + 1)};
  const bool averages = samples.step > least_decimation * usual;
  Area area(wave);
  for (std::size_t i = 0; i < samples.values.size(); ++i) {
    const double time = samples.time(static_cast<double>(i));
    if (!averages || i == 0 || i + 1 == samples.values.size()) {
      samples.values[i] = wave.at(time);
      continue;
    }
    const double before = area.up_to(time - samples.step / 2);
    samples.values[i] = (area.up_to(time + samples.step / 2) - before) / samples.step;
  }
  return samples;
}

Samples sampled_smoothly(const Waveform& wave, double step) {
  const double usual = median_step(wave);
  if (usual < 1.01 * step) return sampled_evenly(wave, usual < step / 1.6 ? step : 0);
  const std::vector<double>& t = wave.times;
  const std::vector<double>& y = wave.values;
  const double count = std::max(std::round((t.back() - t.front()) / step), 1.0);
  Samples samples{t.front(), (t.back() - t.front()) / count};
  std::size_t i = 0;
  for (std::size_t position = 0; position <= static_cast<std::size_t>(count); ++position) {
    const double time = samples.time(static_cast<double>(position));
    while (i + 2 < t.size() && t[i + 1] <= time) ++i;
    const double width = t[i + 1] - t[i];
    const double change = y[i + 1] - y[i];
    // The slope at a sample is that of the parabola through the adjacent interval too, unless that interval is so
    // short that its noise would swing the cubic.
    const auto slope_with = [&](std::size_t other) {
      const double beside = other < t.size() - 1 ? t[other + 1] - t[other] : 0;
      if (beside <= width / 4) return change;
      return (change * beside + (y[other + 1] - y[other]) * width * width / beside) / (width + beside);
    };
    samples.values.push_back(
        width > 0 ? on_cubic(y[i], y[i + 1], slope_with(i - 1), slope_with(i + 1), (time - t[i]) / width)
                  : y[i + 1]);
  }
  return samples;
}

Samples low_passed(Samples samples, double corner) {
  constexpr double highest_corner = 0.49;  // of the sampling rate; prewarping diverges at 0.5
  std::vector<double>& values = samples.values;
  if (corner * samples.step >= highest_corner || values.size() < 3) return samples;
  // Each end is padded with its mirror image, tilted to continue the local trend. Even reflection alone would bend
  // a ramp, and odd reflection would turn any pulse or noise in the last sample into a step.
  const std::size_t margin = std::min(samples.steps_in(3 / corner), values.size() - 1);
  const std::size_t half = std::clamp<std::size_t>(samples.steps_in(1 / corner), 1, values.size() / 2);
  std::vector<double> padded;
  for (int end = 0; end < 2; ++end) {
    const double slope = (mean_of(std::span(values).subspan(half, half)) - mean_of(std::span(values).first(half))) /
                         static_cast<double>(half);
    if (end == 1) padded.insert(padded.end(), values.rbegin(), values.rend());
    for (std::size_t i = 0; i < margin; ++i) {
      const std::size_t away = end == 0 ? margin - i : i + 1;
      padded.push_back(values[away] - 2 * slope * static_cast<double>(away));
    }
    std::ranges::reverse(values);
  }
  const double slope = (padded.back() - padded.front()) / static_cast<double>(padded.size() - 1);
  for (std::size_t i = 0; i < padded.size(); ++i) padded[i] -= slope * static_cast<double>(i);
  for (int pass = 0; pass < 2; ++pass) {
    filter_forwards(padded, std::tan(std::numbers::pi * corner * samples.step));
    std::ranges::reverse(padded);
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = padded[margin + i] + slope * static_cast<double>(margin + i);
  }
  return samples;
}

Samples high_passed(Samples samples, double corner) {
  const Samples slow = low_passed(samples, corner);
  std::ranges::transform(samples.values, slow.values, samples.values.begin(), std::minus{});
  return samples;
}

Samples gaussian_smoothed(Samples samples, double deviation) {
  const std::vector<double> given = samples.values;
  std::vector<double> weights(std::min(samples.steps_in(4 * deviation), given.size()) + 1);
  for (std::size_t away = 0; away < weights.size(); ++away) {
    weights[away] = std::exp(-std::pow(static_cast<double>(away) * samples.step / deviation, 2) / 2);
  }
  for (std::size_t i = 0; i < given.size(); ++i) {
    const std::size_t reach = std::min({weights.size() - 1, i, given.size() - 1 - i});
    double sum = given[i];
    double weight = 1;
    for (std::size_t away = 1; away <= reach; ++away) {
      sum += weights[away] * (given[i - away] + given[i + away]);
      weight += 2 * weights[away];
    }
    samples.values[i] = sum / weight;
  }
  return samples;
}

Samples running_median(Samples samples, double duration) {
  const std::vector<double> given = samples.values;
  const std::size_t widest = samples.steps_in(duration / 2);
  std::vector<double> sorted;
  for (std::size_t i = 0, first = 0, end = 0; i < given.size(); ++i) {
    const std::size_t reach = std::min({widest, i, given.size() - 1 - i});
    for (; end <= i + reach; ++end) sorted.insert(std::ranges::lower_bound(sorted, given[end]), given[end]);
    for (; first < i - reach; ++first) sorted.erase(std::ranges::lower_bound(sorted, given[first]));
    samples.values[i] = sorted[reach];
  }
  return samples;
}

}  // namespace sensim
