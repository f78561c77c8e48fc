#include "signals/pulse/feet.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sensim {
namespace {

constexpr double toe_share = 0.12;
constexpr std::size_t levels = 100;
// As shares of the steepest slope
constexpr double least_dent = 0.04;
constexpr double weakest_first_rise = 0.35;

double slope_at(const std::vector<double>& y, std::size_t place) { return (y[place + 1] - y[place - 1]) / 2; }

// The places of an upstroke on samples that may be sharper than those it was found on.
struct Climb {
  std::size_t earliest;
  std::size_t trough;
  std::size_t steepest;
  double height;
};

Climb climb_of(const Samples& samples, const std::vector<Rise>& upstrokes, std::size_t index) {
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

// The last place up to the steepest that lies within the lowest `share` of the climb.
std::size_t last_within(const std::vector<double>& y, const Climb& climb, double share) {
  std::size_t place = climb.steepest;
  while (place > climb.trough + 1 && y[place] > y[climb.trough] + share * climb.height) --place;
  return place;
}

Vertex steepest_within(const std::vector<double>& y, const Climb& climb, double share) {
  std::size_t top = last_within(y, climb, share);
  for (std::size_t i = top; i > climb.trough; --i) {
    if (slope_at(y, i) > slope_at(y, top)) top = i;
  }
  if (top < 2 || top + 2 >= y.size()) return {static_cast<double>(top), slope_at(y, top)};
  return vertex_of(top, slope_at(y, top - 1), slope_at(y, top), slope_at(y, top + 1));
}

double foot_under(const Samples& samples, const Climb& climb, const Vertex& tangent) {
  const std::vector<double>& y = samples.values;
  const double nearest = std::round(tangent.place);
  const double level = y[static_cast<std::size_t>(nearest)] + (tangent.place - nearest) * tangent.value;
  const double run = tangent.value > 0 ? (level - y[climb.trough]) / tangent.value : 0;
  return samples.time(std::max(tangent.place - run, static_cast<double>(climb.earliest)));
}

// The slope against the level, summed over the upstrokes with each scaled to a height of one. It needs no
// alignment in time, and noise averages out of it.
std::array<double, levels> slopes_by_level(const Samples& samples, const std::vector<Rise>& upstrokes) {
  const std::vector<double>& y = samples.values;
  std::array<double, levels> sums{};
  for (std::size_t index = 0; index < upstrokes.size(); ++index) {
    const Climb climb = climb_of(samples, upstrokes, index);
    if (!(climb.height > 0)) continue;
    std::size_t place = std::max<std::size_t>(climb.trough, 1);
    for (std::size_t k = 1; k < levels; ++k) {
      const double level = y[climb.trough] + climb.height * static_cast<double>(k) / levels;
      while (place + 2 < y.size() && y[place + 1] < level) ++place;
      if (place + 2 >= y.size()) break;
      const double between = y[place] < level ? (level - y[place]) / (y[place + 1] - y[place]) : 0;
      sums.at(k) += std::lerp(slope_at(y, place), slope_at(y, place + 1), between) / climb.height;
    }
  }
  return sums;
}

}  // namespace

// Against the level, the slope of a single rise is a dome. An echo leaves a dent beneath the dome's convex hull.
double share_before_echo(const Samples& samples, const std::vector<Rise>& upstrokes) {
  const std::array slopes = slopes_by_level(samples, upstrokes);
  const double steepest = std::ranges::max(slopes);
  // An echo that is nearly the steepest on average is so in some beats.
  std::size_t top = levels - 1;
  while (top > 0 && slopes.at(top) < 0.7 * steepest) --top;
  const auto tilt = [&](std::size_t from, std::size_t to) {
    return (slopes.at(to) - slopes.at(from)) / static_cast<double>(to - from);
  };
  for (std::size_t from = 0, to = 0; from < top; from = to) {
    to = from + 1;
    for (std::size_t k = to; k <= top; ++k) {
      if (tilt(from, k) >= tilt(from, to)) to = k;
    }
    const auto depth = [&](std::size_t k) {
      return static_cast<double>(k - from) * (tilt(from, to) - tilt(from, k));
    };
    std::size_t dent = from + 1;
    for (std::size_t k = dent; k < to; ++k) {
      if (depth(k) > depth(dent)) dent = k;
    }
    if (depth(dent) > least_dent * steepest && slopes.at(from) > weakest_first_rise * steepest) {
      return static_cast<double>(from + dent) / (2 * levels);
    }
  }
  return 1;
}

std::vector<Foot> feet_of(const Samples& samples, const std::vector<Rise>& upstrokes, double share) {
  const std::vector<double>& y = samples.values;
  std::vector<Foot> feet;
  for (std::size_t index = 0; index < upstrokes.size(); ++index) {
    const Climb climb = climb_of(samples, upstrokes, index);
    const Vertex tangent = steepest_within(y, climb, share);
    feet.push_back({foot_under(samples, climb, tangent), y[climb.trough], samples.time(tangent.place),
                    foot_under(samples, climb, steepest_within(y, climb, std::min(share, toe_share)))});
  }
  return feet;
}

}  // namespace sensim
