#include "signals/upstrokes.hpp"

#include <algorithm>
#include <cmath>

#include "signals/statistics.hpp"

namespace sensim {
namespace {

constexpr double refractory = 0.19;  // s
constexpr double weakest_alone = 0.3;
constexpr double weakest_when_due = 0.12;
constexpr double strongest_dicrotic = 0.7;

// Over 60 ms, less its running median, which takes out drift and is not moved by a flush.
std::vector<double> slopes_of(const Samples& smooth) {
  const std::vector<double>& y = smooth.values;
  const std::size_t reach = smooth.steps_in(0.03);
  std::vector<double> slopes(y.size());
  for (std::size_t i = 0; i < y.size(); ++i) {
    const std::size_t from = i - std::min(i, reach);
    const std::size_t to = std::min(i + reach, y.size() - 1);
    slopes[i] = (y[to] - y[from]) / static_cast<double>(to - from);
  }
  const std::size_t stride = smooth.steps_in(0.02);
  Samples usual{0, smooth.step * static_cast<double>(stride)};
  for (std::size_t i = 0; i < y.size(); i += stride) usual.values.push_back(slopes[i]);
  const std::size_t margin = std::min(usual.steps_in(1.25), (usual.values.size() - 1) / 2);
  usual = running_median(usual, 2.5);
  for (std::size_t i = 0; i < y.size(); ++i) {
    slopes[i] -= usual.values[std::clamp(i / stride, margin, usual.values.size() - 1 - margin)];
  }
  return slopes;
}

std::vector<Rise> rises_of(const Samples& smooth) {
  const std::vector<double> slopes = slopes_of(smooth);
  const double rounding = 1e-13 * std::ranges::max(smooth.values, {}, [](double y) { return std::abs(y); });
  std::vector<Rise> rises;
  for (std::size_t from = 0, to = 0; from < slopes.size(); from = to + 1) {
    for (to = from; to < slopes.size() && slopes[to] > std::abs(rounding);) ++to;
    if (to == from) continue;
    const std::size_t top = std::max_element(&slopes[from], &slopes[to - 1] + 1) - slopes.data();
    Rise rise{top, top, top, 0};
    double height = slopes[top];
    while (rise.first > from && slopes[rise.first - 1] > 0.2 * slopes[top]) height += slopes[--rise.first];
    while (rise.last + 1 < to && slopes[rise.last + 1] > 0.2 * slopes[top]) height += slopes[++rise.last];
    rise.strength = std::sqrt(height * slopes[top]);
    rises.push_back(rise);
  }
  return rises;
}

std::vector<Rise> strongest_within(const std::vector<Rise>& rises, std::size_t reach) {
  std::vector<Rise> kept;
  for (const Rise& rise : rises) {
    if (kept.empty() || rise.steepest - kept.back().steepest > reach) {
      kept.push_back(rise);
    } else if (rise.strength > 1.05 * kept.back().strength) {
      kept.back() = rise;
    }
  }
  return kept;
}

// The strength of a beat near each rise: the fourth greatest in 12 s, which the slowest pulse still fills and a
// flush or two do not.
std::vector<double> usual_strengths(const std::vector<Rise>& rises, const Samples& smooth) {
  const std::size_t count = smooth.values.size();
  const std::size_t width = std::min(smooth.steps_in(12), count);
  const std::size_t rank = std::clamp<std::size_t>(width / smooth.steps_in(2.4), 2, 4);
  std::vector<double> usual;
  std::vector<double> near;
  for (const Rise& rise : rises) {
    const std::size_t from = std::min(rise.steepest - std::min(rise.steepest, width / 2), count - width);
    near.clear();
    for (auto other = std::ranges::lower_bound(rises, from, {}, &Rise::steepest);
         other != rises.end() && other->steepest < from + width; ++other) {
      near.push_back(other->strength);
    }
    std::ranges::sort(near, std::greater{});
    usual.push_back(near[std::min(rank, near.size()) - 1]);
  }
  return usual;
}

// Systole, and with it the wait for the dicrotic wave, is long where the upstroke is slow.
bool is_dicrotic(const Rise& rise, const Rise& beat, double usual, const Samples& smooth) {
  const std::size_t wait = std::max(smooth.steps_in(0.48), 7 * (beat.last - beat.first) / 2);
  return rise.steepest - beat.steepest < std::min(wait, smooth.steps_in(1.1)) &&
         rise.strength < strongest_dicrotic * std::min(beat.strength, 1.2 * usual);
}

// A dicrotic wave follows every beat alike. A rise in its place that is much stronger is an early beat.
std::vector<std::size_t> with_early_ones(const std::vector<std::size_t>& chosen, const std::vector<Rise>& rises,
                                         const std::vector<double>& usual) {
  std::vector<std::size_t> strongest(chosen.size());
  std::vector<double> shares(chosen.size());
  for (std::size_t i = 0; i + 1 < chosen.size(); ++i) {
    for (std::size_t j = chosen[i] + 1; j < chosen[i + 1]; ++j) {
      const double share = rises[j].strength / std::max(usual[j], rises[chosen[i]].strength);
      if (share <= shares[i]) continue;
      shares[i] = share;
      strongest[i] = j;
    }
  }
  std::vector<std::size_t> all;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    all.push_back(chosen[i]);
    if (shares[i] < weakest_alone) continue;
    const std::size_t end = std::min(i + 9, chosen.size() - 1);
    if (shares[i] > 2 * quantile({shares.data() + i - std::min<std::size_t>(i, 8), shares.data() + end}, 0.3))
      all.push_back(strongest[i]);
  }
  return all;
}

// Where the rhythm lacks a beat, a weaker rise will do.
std::vector<std::size_t> with_those_due(const std::vector<std::size_t>& chosen, const std::vector<Rise>& rises,
                                        const std::vector<double>& usual) {
  const auto apart = [&](std::size_t from, std::size_t to) {
    return static_cast<double>(rises[to].steepest - rises[from].steepest);
  };
  std::vector<std::size_t> all;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    all.push_back(chosen[i]);
    if (i + 1 == chosen.size()) break;
    std::vector<double> intervals;
    for (std::size_t j = i - std::min<std::size_t>(i, 8); j <= i + 8 && j + 1 < chosen.size(); ++j) {
      intervals.push_back(apart(chosen[j], chosen[j + 1]));
    }
    const double period = quantile(intervals, 0.4);
    while (apart(all.back(), chosen[i + 1]) > 1.5 * period) {
      std::optional<std::size_t> best;
      for (std::size_t j = all.back() + 1; j < chosen[i + 1] && apart(all.back(), j) < 1.4 * period; ++j) {
        if (apart(all.back(), j) < 0.6 * period || apart(j, chosen[i + 1]) < 0.6 * period) continue;
        if (rises[j].strength > (best ? rises[*best].strength : weakest_when_due * usual[j])) best = j;
      }
      if (!best) break;
      all.push_back(*best);
    }
  }
  return all;
}

}  // namespace

std::vector<Rise> find_upstrokes(const Samples& smooth) {
  const std::vector<Rise> rises = strongest_within(rises_of(smooth), smooth.steps_in(refractory));
  const std::vector<double> usual = usual_strengths(rises, smooth);
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < rises.size(); ++i) {
    if (rises[i].strength < weakest_alone * usual[i]) continue;
    // The wave may begin just after an upstroke.
    const Rise before =
        chosen.empty() ? Rise{0, 0, 2 * (rises[i].last - rises[i].first), usual[i]} : rises[chosen.back()];
    if (!is_dicrotic(rises[i], before, usual[i], smooth)) chosen.push_back(i);
  }
  std::vector<Rise> upstrokes;
  for (const std::size_t i : with_those_due(with_early_ones(chosen, rises, usual), rises, usual))
    upstrokes.push_back(rises[i]);

  // Neither end of the wave may hide a trough or a steepest point.
  const std::vector<double>& y = smooth.values;
  if (!upstrokes.empty() && upstrokes.back().steepest + smooth.steps_in(0.04) >= y.size()) upstrokes.pop_back();
  if (!upstrokes.empty() && upstrokes.front().first == 0) upstrokes.erase(upstrokes.begin());
  return upstrokes;
}

double rise_over_fall(const Samples& smooth) {
  // A sensor's start would outvote a few beats.
  const std::size_t margin = std::min(smooth.steps_in(0.3), smooth.values.size() / 8);
  const auto y = std::span(smooth.values).subspan(margin);
  const std::size_t reach = smooth.steps_in(0.04);
  const std::size_t width = std::min(smooth.steps_in(2), y.size() / 2);
  std::vector<double> ratios;
  for (std::size_t from = 0; width > reach && from + width <= y.size(); from += width / 4 + 1) {
    std::vector<double> changes;
    for (std::size_t i = from; i + reach < from + width; ++i) changes.push_back(y[i + reach] - y[i]);
    const double drift = mean_of(changes);
    const auto [least, most] = std::ranges::minmax(changes);
    if (least < drift) ratios.push_back((most - drift) / (drift - least));
  }
  return ratios.empty() ? 1 : median(ratios);
}

Foot foot_of(const Samples& samples, const Rise& rise, std::size_t earliest) {
  const std::vector<double>& y = samples.values;
  const auto slope = [&](std::size_t i) { return (y[i + 1] - y[i - 1]) / 2; };
  std::size_t top = std::clamp<std::size_t>(rise.steepest, 1, y.size() - 2);
  for (std::size_t i = std::max(rise.first, earliest + 1); i <= rise.last && i + 1 < y.size(); ++i) {
    if (slope(i) > slope(top)) top = i;
  }
  Vertex steepest{static_cast<double>(top), slope(top)};
  if (top >= 2 && top + 2 < y.size()) steepest = vertex_of(top, slope(top - 1), slope(top), slope(top + 1));

  const std::size_t back = 2 * (rise.steepest - rise.first) + samples.steps_in(0.03);
  const std::size_t from = std::min(std::max(earliest, rise.steepest - std::min(rise.steepest, back)), top);
  const std::size_t low = std::min_element(&y[from], &y[top] + 1) - y.data();
  const double level = y[top] + (steepest.place - static_cast<double>(top)) * steepest.value;
  const double run = steepest.value > 0 ? (level - y[low]) / steepest.value : 0;
  return {samples.time(std::max(steepest.place - run, static_cast<double>(from))), y[low],
          samples.time(steepest.place)};
}

}  // namespace sensim
