#include "signals/pulse/feet.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sensim {
namespace {

constexpr double low_foot_fraction = 0.12;
constexpr std::size_t levels = 100;
// A reflection counts only if the dip in the slope, and the rise before it, reach these fractions of the steepest
// slope.
constexpr double least_dip = 0.04;
constexpr double weakest_first_rise = 0.35;

double slope_at(const std::vector<double>& y, std::size_t position) {
  return (y[position + 1] - y[position - 1]) / 2;
}

// The indices of an upstroke, located again on samples that may be less smoothed than those it was detected on.
struct UpstrokeSpan {
  std::size_t earliest;
  std::size_t trough;
  std::size_t steepest;
  double height;
};

UpstrokeSpan span_of(const Samples& samples, const std::vector<Rise>& upstrokes, std::size_t index) {
  const std::vector<double>& y = samples.values;
  const Rise& rise = upstrokes[index];
  const std::size_t earliest = index == 0 ? 0 : (upstrokes[index - 1].steepest + rise.steepest) / 2;
  std::size_t top = std::clamp<std::size_t>(rise.steepest, 1, y.size() - 2);
  for (std::size_t i = std::max(rise.onset, earliest + 1); i <= rise.last && i + 1 < y.size(); ++i) {
    if (slope_at(y, i) > slope_at(y, top)) top = i;
  }
  const std::size_t back = std::min(rise.steepest - rise.first, samples.steps_in(0.1)) + samples.steps_in(0.03);
  const std::size_t from = std::min(std::max(earliest, rise.onset - std::min(rise.onset, back)), top);
  const std::size_t low = std::min_element(&y[from], &y[top] + 1) - y.data();
  return {from, low, top, *std::max_element(&y[top], &y[std::max(rise.last, top)] + 1) - y[low]};
}

// Returns the last index up to the steepest that lies within the lowest `fraction` of the upstroke.
std::size_t last_within(const std::vector<double>& y, const UpstrokeSpan& span, double fraction) {
  std::size_t position = span.steepest;
  while (position > span.trough + 1 && y[position] > y[span.trough] + fraction * span.height) --position;
  return position;
}

Vertex steepest_within(const std::vector<double>& y, const UpstrokeSpan& span, double fraction) {
  std::size_t top = last_within(y, span, fraction);
  for (std::size_t i = top; i > span.trough; --i) {
    if (slope_at(y, i) > slope_at(y, top)) top = i;
  }
  if (top < 2 || top + 2 >= y.size()) return {static_cast<double>(top), slope_at(y, top)};
  return vertex_of(top, slope_at(y, top - 1), slope_at(y, top), slope_at(y, top + 1));
}

double foot_under(const Samples& samples, const UpstrokeSpan& span, const Vertex& tangent) {
  const std::vector<double>& y = samples.values;
  const double nearest = std::round(tangent.position);
  const double level = y[static_cast<std::size_t>(nearest)] + (tangent.position - nearest) * tangent.value;
  const double run = tangent.value > 0 ? (level - y[span.trough]) / tangent.value : 0;
  return samples.time(std::max(tangent.position - run, static_cast<double>(span.earliest)));
}

// Returns the slope as a function of level (a phase-plane curve), summed over the upstrokes with each scaled to
// unit height. It needs no alignment in time, and noise averages out of it.
std::array<double, levels> slopes_by_level(const Samples& samples, const std::vector<Rise>& upstrokes) {
  const std::vector<double>& y = samples.values;
  std::array<double, levels> sums{};
  for (std::size_t index = 0; index < upstrokes.size(); ++index) {
    const UpstrokeSpan span = span_of(samples, upstrokes, index);
    if (!(span.height > 0)) continue;
    std::size_t position = std::max<std::size_t>(span.trough, 1);
    for (std::size_t k = 1; k < levels; ++k) {
      const double level = y[span.trough] + span.height * static_cast<double>(k) / levels;
      while (position + 2 < y.size() && y[position + 1] < level) ++position;
      if (position + 2 >= y.size()) break;
      const double between = y[position] < level ? (level - y[position]) / (y[position + 1] - y[position]) : 0;
      sums.at(k) += std::lerp(slope_at(y, position), slope_at(y, position + 1), between) / span.height;
    }
  }
  return sums;
}

}  // namespace

// As a function of level, the slope of a single rise is concave. A reflection leaves a dip beneath its convex hull.
double fraction_before_reflection(const Samples& samples, const std::vector<Rise>& upstrokes) {
  // A reflection that reaches this fraction of the steepest slope on average is the steepest in some beats.
  constexpr double nearly_steepest = 0.7;
  const std::array slopes = slopes_by_level(samples, upstrokes);
  const double steepest = std::ranges::max(slopes);
  std::size_t top = levels - 1;
  while (top > 0 && slopes.at(top) < nearly_steepest * steepest) --top;
  const auto chord_slope = [&](std::size_t from, std::size_t to) {
    return (slopes.at(to) - slopes.at(from)) / static_cast<double>(to - from);
  };
  for (std::size_t from = 0, to = 0; from < top; from = to) {
    to = from + 1;
    for (std::size_t k = to; k <= top; ++k) {
      if (chord_slope(from, k) >= chord_slope(from, to)) to = k;
    }
    const auto depth = [&](std::size_t k) {
      return static_cast<double>(k - from) * (chord_slope(from, to) - chord_slope(from, k));
    };
    std::size_t dip = from + 1;
    for (std::size_t k = dip; k < to; ++k) {
      if (depth(k) > depth(dip)) dip = k;
    }
    if (depth(dip) > least_dip * steepest && slopes.at(from) > weakest_first_rise * steepest) {
      return static_cast<double>(from + dip) / (2 * levels);
    }
  }
  return 1;
}

std::vector<Foot> feet_of(const Samples& samples, const std::vector<Rise>& upstrokes, double fraction) {
  const std::vector<double>& y = samples.values;
  std::vector<Foot> feet;
  for (std::size_t index = 0; index < upstrokes.size(); ++index) {
    const UpstrokeSpan span = span_of(samples, upstrokes, index);
    const Vertex tangent = steepest_within(y, span, fraction);
    feet.push_back({foot_under(samples, span, tangent), y[span.trough], samples.time(tangent.position),
                    foot_under(samples, span, steepest_within(y, span, std::min(fraction, low_foot_fraction)))});
  }
  return feet;
}

}  // namespace sensim
