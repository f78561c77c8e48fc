#include "signals/pulse/upstrokes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

constexpr double refractory = 0.19;  // s
constexpr double weakest_alone = 0.3;
constexpr double weakest_when_due = 0.12;
constexpr double strongest_dicrotic = 0.7;
constexpr double latest_echo = 0.38;  // s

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
  const double rounding = rounding_of(smooth.values);
  std::vector<Rise> rises;
  for (std::size_t from = 0, to = 0; from < slopes.size(); from = to + 1) {
    for (to = from; to < slopes.size() && slopes[to] > rounding;) ++to;
    if (to == from) continue;
    const std::size_t top = std::max_element(&slopes[from], &slopes[to - 1] + 1) - slopes.data();
    Rise rise{top, top, top, 0, top};
    double height = slopes[top];
    while (rise.first > from && slopes[rise.first - 1] > 0.2 * slopes[top]) height += slopes[--rise.first];
    while (rise.last + 1 < to && slopes[rise.last + 1] > 0.2 * slopes[top]) height += slopes[++rise.last];
    rise.strength = std::sqrt(height * slopes[top]);
    rise.onset = rise.first;
    rises.push_back(rise);
  }
  return rises;
}

std::vector<Rise> strongest_within(const std::vector<Rise>& rises, const Samples& smooth) {
  const std::vector<double>& y = smooth.values;
  const std::size_t reach = smooth.steps_in(refractory);
  std::vector<Rise> kept;
  for (const Rise& rise : rises) {
    if (kept.empty() || rise.steepest - kept.back().steepest > reach) {
      kept.push_back(rise);
    } else if (rise.strength > 1.05 * kept.back().strength) {
      const Rise before = std::exchange(kept.back(), rise);
      if (before.strength > 0.4 * rise.strength && y[rise.first] > std::midpoint(y[before.first], y[before.last])) {
        kept.back().onset = before.onset;
      }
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
    if (shares[i] > 2 * quantile({shares.data() + i - std::min<std::size_t>(i, 8), shares.data() + end}, 0.3)) {
      all.push_back(strongest[i]);
    }
  }
  return all;
}

// An echo can be as strong as its beat. It follows each beat at one lag, sooner than an early beat can, and unlike
// a beat of a fast pulse it is weaker than its neighbours or nearer to the one before.
std::vector<std::size_t> without_echoes(const std::vector<std::size_t>& chosen, const std::vector<Rise>& rises,
                                        const Samples& smooth) {
  const auto apart = [&](std::size_t from, std::size_t to) {
    return static_cast<double>(rises[to].steepest - rises[from].steepest) * smooth.step;
  };
  const auto share = [&](std::size_t of, std::size_t in) { return rises[of].strength / rises[in].strength; };
  std::vector<bool> is_suspect(chosen.size());
  for (std::size_t i = 1; i < chosen.size(); ++i) {
    const double lag = apart(chosen[i - 1], chosen[i]);
    const bool is_last = i + 1 == chosen.size();
    const bool is_weaker =
        share(chosen[i], chosen[i - 1]) < 0.88 && (is_last || share(chosen[i], chosen[i + 1]) < 0.88);
    const bool is_nearer = is_last ? i > 1 && is_suspect[i - 2] : apart(chosen[i], chosen[i + 1]) > 1.2 * lag;
    is_suspect[i] = lag < latest_echo && (is_weaker || is_nearer);
  }
  // The usual strength of what follows the other beats at the same lag, over theirs; zero if few are followed.
  const auto share_elsewhere = [&](std::size_t i) {
    const double lag = apart(chosen[i - 1], chosen[i]);
    std::size_t others = 0;
    std::vector<double> shares;
    for (std::size_t k = i - std::min<std::size_t>(i, 9); k < std::min(i + 9, chosen.size() - 1); ++k) {
      if (is_suspect[k] || k + 1 == i) continue;
      ++others;
      for (std::size_t j = chosen[k] + 1; j < rises.size() && apart(chosen[k], j) < 1.15 * lag; ++j) {
        // In a fast pulse the next beat comes at that lag, but is no suspect.
        if (j == chosen[k + 1] && !is_suspect[k + 1]) continue;
        if (apart(chosen[k], j) > 0.85 * lag && share(j, chosen[k]) > weakest_alone) {
          shares.push_back(share(j, chosen[k]));
        }
      }
    }
    return others > 0 && 3 * shares.size() >= 2 * others ? median(shares) : 0;
  };
  std::vector<std::size_t> beats;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const double usual = is_suspect[i] ? share_elsewhere(i) : 0;
    if (usual == 0) beats.push_back(chosen[i]);
    // What is much stronger is the beat, and the rise before it a late echo of the last.
    if (usual > 1.4) beats.back() = chosen[i];
  }
  // The wave may begin between a beat and its echo.
  if (beats.size() > 3 && 4 * beats.size() < 3 * chosen.size() + 2 &&
      apart(beats[0], beats[1]) < 0.8 * apart(beats[1], beats[2])) {
    beats.erase(beats.begin());
  }
  return beats;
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
  const std::vector<Rise> rises = strongest_within(rises_of(smooth), smooth);
  const std::vector<double> usual = usual_strengths(rises, smooth);
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < rises.size(); ++i) {
    if (rises[i].strength < weakest_alone * usual[i]) continue;
    // The wave may begin just after an upstroke.
    const Rise before =
        chosen.empty() ? Rise{0, 0, 2 * (rises[i].last - rises[i].first), usual[i], 0} : rises[chosen.back()];
    if (!is_dicrotic(rises[i], before, usual[i], smooth)) chosen.push_back(i);
  }
  chosen = with_those_due(without_echoes(with_early_ones(chosen, rises, usual), rises, smooth), rises, usual);
  std::vector<Rise> upstrokes;
  upstrokes.reserve(chosen.size());
  for (const std::size_t i : chosen) upstrokes.push_back(rises[i]);

  // Neither end of the wave may hide a trough or a steepest point.
  const std::vector<double>& y = smooth.values;
  if (!upstrokes.empty() && upstrokes.back().steepest + smooth.steps_in(0.04) >= y.size()) upstrokes.pop_back();
  if (!upstrokes.empty() && upstrokes.front().onset == 0) upstrokes.erase(upstrokes.begin());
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

}  // namespace sensim
