#include "signals/pulse/upstrokes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

// The limits in this file are empirical, and trade missed beats against false ones.
constexpr double refractory = 0.19;             // s; of two rises this close, only one is kept
constexpr double detection_threshold = 0.3;     // the detection threshold, as a fraction of the usual strength
constexpr double search_back_threshold = 0.12;  // the lower threshold of the search-back
constexpr double strongest_dicrotic = 0.7;      // of the strength of the beat before it
constexpr double latest_reflection = 0.38;      // s after the upstroke

// Returns the slope over 60 ms minus its running median, which removes drift and is not moved by a flush.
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
  constexpr double edge = 0.2;  // a rise ends where its slope is this fraction of the steepest
  const std::vector<double> slopes = slopes_of(smooth);
  const double rounding = roundoff_of(smooth.values);
  std::vector<Rise> rises;
  for (std::size_t from = 0, to = 0; from < slopes.size(); from = to + 1) {
    for (to = from; to < slopes.size() && slopes[to] > rounding;) ++to;
    if (to == from) continue;
    const std::size_t top = std::max_element(&slopes[from], &slopes[to - 1] + 1) - slopes.data();
    Rise rise{top, top, top, 0, top};
    double height = slopes[top];
    while (rise.first > from && slopes[rise.first - 1] > edge * slopes[top]) height += slopes[--rise.first];
    while (rise.last + 1 < to && slopes[rise.last + 1] > edge * slopes[top]) height += slopes[++rise.last];
    rise.strength = std::sqrt(height * slopes[top]);
    rise.onset = rise.first;
    rises.push_back(rise);
  }
  return rises;
}

// Keeps the strongest rise within each refractory period.
std::vector<Rise> strongest_within(const std::vector<Rise>& rises, const Samples& smooth) {
  constexpr double stronger = 1.05;      // of two nearly equal rises, the earlier is kept
  constexpr double least_lead_in = 0.4;  // an earlier rise this strong can be the start of the same upstroke
  const std::vector<double>& y = smooth.values;
  const std::size_t reach = smooth.steps_in(refractory);
  std::vector<Rise> kept;
  for (const Rise& rise : rises) {
    if (kept.empty() || rise.steepest - kept.back().steepest > reach) {
      kept.push_back(rise);
    } else if (rise.strength > stronger * kept.back().strength) {
      const Rise before = std::exchange(kept.back(), rise);
      if (before.strength > least_lead_in * rise.strength &&
          y[rise.first] > std::midpoint(y[before.first], y[before.last])) {
        kept.back().onset = before.onset;
      }
    }
  }
  return kept;
}

// Returns the typical strength of a beat near each rise. It is the fourth greatest in 12 s, since the slowest pulse
// has that many beats and a flush or two do not have that many rises.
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

// The dicrotic wave is expected later after a slow upstroke, because systole is then longer.
bool is_dicrotic(const Rise& rise, const Rise& beat, double usual, const Samples& smooth) {
  constexpr double shortest_wait = 0.48;  // s
  constexpr double longest_wait = 1.1;    // s
  const std::size_t wait = std::max(smooth.steps_in(shortest_wait), 7 * (beat.last - beat.first) / 2);
  return rise.steepest - beat.steepest < std::min(wait, smooth.steps_in(longest_wait)) &&
         rise.strength < strongest_dicrotic * std::min(beat.strength, 1.2 * usual);
}

// Restores premature beats. A dicrotic wave follows every beat alike, so a much stronger rise in its place is a
// beat.
std::vector<std::size_t> with_premature_beats(const std::vector<std::size_t>& chosen,
                                              const std::vector<Rise>& rises, const std::vector<double>& usual) {
  std::vector<std::size_t> strongest(chosen.size());
  std::vector<double> strength_ratios(chosen.size());
  for (std::size_t i = 0; i + 1 < chosen.size(); ++i) {
    for (std::size_t j = chosen[i] + 1; j < chosen[i + 1]; ++j) {
      const double ratio = rises[j].strength / std::max(usual[j], rises[chosen[i]].strength);
      if (ratio <= strength_ratios[i]) continue;
      strength_ratios[i] = ratio;
      strongest[i] = j;
    }
  }
  std::vector<std::size_t> all;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    all.push_back(chosen[i]);
    if (strength_ratios[i] < detection_threshold) continue;
    const std::size_t end = std::min(i + 9, chosen.size() - 1);
    if (strength_ratios[i] >
        2 * quantile({strength_ratios.data() + i - std::min<std::size_t>(i, 8), strength_ratios.data() + end},
                     0.3)) {
      all.push_back(strongest[i]);
    }
  }
  return all;
}

// Removes reflected waves, which can be as strong as their beat. A reflection follows each beat at one lag, sooner
// than a premature beat can. Unlike a beat of a fast pulse, it is weaker than its neighbours or nearer to the one
// before.
std::vector<std::size_t> without_reflections(const std::vector<std::size_t>& chosen, const std::vector<Rise>& rises,
                                             const Samples& smooth) {
  // A rise is suspect if it has under this fraction of the strength of both neighbours, or if the next interval is
  // this many times the last.
  constexpr double weaker = 0.88;
  constexpr double nearer = 1.2;
  // Lags between these multiples count as the same.
  constexpr double same_lag_from = 0.85;
  constexpr double same_lag_to = 1.15;
  constexpr double much_stronger = 1.4;
  const auto apart = [&](std::size_t from, std::size_t to) {
    return static_cast<double>(rises[to].steepest - rises[from].steepest) * smooth.step;
  };
  const auto ratio = [&](std::size_t of, std::size_t in) { return rises[of].strength / rises[in].strength; };
  std::vector<bool> is_suspect(chosen.size());
  for (std::size_t i = 1; i < chosen.size(); ++i) {
    const double lag = apart(chosen[i - 1], chosen[i]);
    const bool is_last = i + 1 == chosen.size();
    const bool is_weaker =
        ratio(chosen[i], chosen[i - 1]) < weaker && (is_last || ratio(chosen[i], chosen[i + 1]) < weaker);
    const bool is_nearer = is_last ? i > 1 && is_suspect[i - 2] : apart(chosen[i], chosen[i + 1]) > nearer * lag;
    is_suspect[i] = lag < latest_reflection && (is_weaker || is_nearer);
  }
  // Returns the median relative strength of the rises that follow the nearby beats at the same lag, or zero unless
  // two thirds of those beats have one.
  const auto ratio_elsewhere = [&](std::size_t i) {
    const double lag = apart(chosen[i - 1], chosen[i]);
    std::size_t others = 0;
    std::vector<double> strength_ratios;
    for (std::size_t k = i - std::min<std::size_t>(i, 9); k < std::min(i + 9, chosen.size() - 1); ++k) {
      if (is_suspect[k] || k + 1 == i) continue;
      ++others;
      for (std::size_t j = chosen[k] + 1; j < rises.size() && apart(chosen[k], j) < same_lag_to * lag; ++j) {
        // In a fast pulse the next beat comes at that lag, but is no suspect.
        if (j == chosen[k + 1] && !is_suspect[k + 1]) continue;
        if (apart(chosen[k], j) > same_lag_from * lag && ratio(j, chosen[k]) > detection_threshold) {
          strength_ratios.push_back(ratio(j, chosen[k]));
        }
      }
    }
    return others > 0 && 3 * strength_ratios.size() >= 2 * others ? median(strength_ratios) : 0;
  };
  std::vector<std::size_t> beats;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const double usual = is_suspect[i] ? ratio_elsewhere(i) : 0;
    if (usual == 0) beats.push_back(chosen[i]);
    // If the suspect rise is much the stronger, it is the beat, and the rise before it is a late reflection of the
    // previous beat.
    if (usual > much_stronger) beats.back() = chosen[i];
  }
  // The record may begin between a beat and its reflection.
  if (beats.size() > 3 && 4 * beats.size() < 3 * chosen.size() + 2 &&
      apart(beats[0], beats[1]) < 0.8 * apart(beats[1], beats[2])) {
    beats.erase(beats.begin());
  }
  return beats;
}

// Search-back: where the rhythm lacks a beat, a weaker rise is accepted.
std::vector<std::size_t> with_search_back(const std::vector<std::size_t>& chosen, const std::vector<Rise>& rises,
                                          const std::vector<double>& usual) {
  // In periods: an interval this long lacks a beat, which is sought between the next two limits.
  constexpr double missed_beat = 1.5;
  constexpr double earliest = 0.6;
  constexpr double latest = 1.4;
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
    while (apart(all.back(), chosen[i + 1]) > missed_beat * period) {
      std::optional<std::size_t> best;
      for (std::size_t j = all.back() + 1; j < chosen[i + 1] && apart(all.back(), j) < latest * period; ++j) {
        if (apart(all.back(), j) < earliest * period || apart(j, chosen[i + 1]) < earliest * period) continue;
        if (rises[j].strength > (best ? rises[*best].strength : search_back_threshold * usual[j])) best = j;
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
    if (rises[i].strength < detection_threshold * usual[i]) continue;
    // The wave may begin just after an upstroke.
    const Rise before =
        chosen.empty() ? Rise{0, 0, 2 * (rises[i].last - rises[i].first), usual[i], 0} : rises[chosen.back()];
    if (!is_dicrotic(rises[i], before, usual[i], smooth)) chosen.push_back(i);
  }
  chosen = with_search_back(without_reflections(with_premature_beats(chosen, rises, usual), rises, smooth), rises,
                            usual);
  std::vector<Rise> upstrokes;
  upstrokes.reserve(chosen.size());
  for (const std::size_t i : chosen) upstrokes.push_back(rises[i]);

  // Drop an upstroke whose trough or steepest point may lie outside the record.
  const std::vector<double>& y = smooth.values;
  if (!upstrokes.empty() && upstrokes.back().steepest + smooth.steps_in(0.04) >= y.size()) upstrokes.pop_back();
  if (!upstrokes.empty() && upstrokes.front().onset == 0) upstrokes.erase(upstrokes.begin());
  return upstrokes;
}

double rise_over_fall(const Samples& smooth) {
  // Skip the start, where a sensor's settling transient would outweigh a few beats.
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
