#include "signals/pulse/beat_flaws.hpp"

#include <algorithm>
#include <functional>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

constexpr double shortest_beat = 0.22;  // s
constexpr double longest_beat = 3;
constexpr double shape_step = 0.016;
constexpr double shape_lead = 0.08;
constexpr std::size_t neighbours = 10;  // on each side
constexpr double alike = 0.9;           // a correlation

// Whether the samples stay at their highest (or with a sign of -1, lowest) and leave it at a corner. A rounded top
// that is quantised or held stays there too, but no longer than it stays just beneath.
bool is_cut_off(std::span<const double> values, double sign, double step, double quantum) {
  const auto [low, high] = std::ranges::minmax(values);
  const auto within = [&](double band) {
    return static_cast<double>(
        std::ranges::count_if(values, [&](double y) { return (sign > 0 ? high - y : y - low) <= band; }));
  };
  double changes = 1;
  for (std::size_t i = 1; i < values.size(); ++i) changes += values[i] != values[i - 1] ? 1 : 0;
  const double flat = within(1e-3 * (high - low));
  const double hold = (static_cast<double>(values.size()) - flat) / changes;
  return flat >= 3 && flat * step > 0.02 && flat > 2.5 * hold &&
         flat > 0.7 * within(std::max(0.03 * (high - low), std::min(4.5 * quantum, 0.5 * (high - low))));
}

// A square wave, or a clipped one with noise on top, is hardly wider lower down than at its top.
bool has_a_plateau(std::span<const double> values) {
  const auto range = std::ranges::minmax(values);
  const auto width_at = [&](double share) {
    const double level = std::lerp(range.min, range.max, share);
    return static_cast<double>(std::ranges::count_if(values, [&](double y) { return y > level; }));
  };
  return width_at(0.85) > 0.75 * width_at(0.25) || width_at(0.94) > 0.74 * width_at(0.7);
}

bool is_lopsided(const std::vector<double>& pulse) {
  double rise = 0;
  double fall = 0;
  for (std::size_t i = 1; i < pulse.size(); ++i) {
    rise = std::max(rise, pulse[i] - pulse[i - 1]);
    fall = std::max(fall, pulse[i - 1] - pulse[i]);
  }
  const std::ptrdiff_t peak = std::ranges::max_element(pulse) - pulse.begin();
  return rise > 1.8 * fall || (rise > 1.2 * fall && 3 * peak < std::ssize(pulse)) || 4 * peak < std::ssize(pulse);
}

// The correlation over the length of the shorter, after each has lost its straight line.
double likeness(const std::vector<float>& a, const std::vector<float>& b) {
  const std::size_t count = std::min(a.size(), b.size());
  const auto n = static_cast<double>(count);
  double sum_a = 0, sum_b = 0, tilt_a = 0, tilt_b = 0, aa = 0, bb = 0, ab = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double x = static_cast<double>(i) - (n - 1) / 2;
    const double u = a[i];
    const double v = b[i];
    sum_a += u;
    sum_b += v;
    tilt_a += x * u;
    tilt_b += x * v;
    aa += u * u;
    bb += v * v;
    ab += u * v;
  }
  const double xx = n * (n * n - 1) / 12;
  aa -= sum_a * sum_a / n + tilt_a * tilt_a / xx;
  bb -= sum_b * sum_b / n + tilt_b * tilt_b / xx;
  ab -= sum_a * sum_b / n + tilt_a * tilt_b / xx;
  return aa > 0 && bb > 0 ? ab / std::sqrt(aa * bb) : 0;
}

// The places near `place` among `count`. There are as many at the ends as elsewhere.
std::pair<std::size_t, std::size_t> around(std::size_t place, std::size_t count, std::size_t reach = neighbours) {
  const std::size_t width = std::min(2 * reach + 1, count);
  const std::size_t first = std::min(place - std::min(place, reach), count - width);
  return {first, first + width};
}

// How like each stretch is to its neighbours: the likeness that a third of them reach, so that two kinds of beat
// may take turns. Flawed stretches are like nothing.
std::vector<double> likenesses(const std::vector<BeatTraits>& beats) {
  std::vector<double> all(beats.size());
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats[i].flaw != Flaw::none) continue;
    const auto [first, end] = around(i, beats.size());
    std::vector<double> each;
    for (std::size_t j = first; j < end; ++j) {
      if (j == i || beats[j].flaw != Flaw::none) continue;
      const double ratio = beats[i].height / beats[j].height;
      each.push_back(ratio > 0.25 && ratio < 4 ? likeness(beats[i].shape, beats[j].shape) : 0);
    }
    std::ranges::sort(each, std::greater{});
    if (!each.empty()) all[i] = each[(each.size() - 1) / 3];
  }
  return all;
}

// Smooth noise has humps that are alike too, but they are as steep down as up, and keep neither time nor height.
// Those of a pulse do the one or the other.
std::vector<double> pulse_likenesses(const std::vector<BeatTraits>& beats, std::vector<double> likeness) {
  for (std::size_t i = 0; i < beats.size(); ++i) {
    const BeatTraits& other = beats[i > 0 ? i - 1 : std::min<std::size_t>(1, beats.size() - 1)];
    const auto keeps = [&](double BeatTraits::*trait, double share) {
      return std::abs(beats[i].*trait - other.*trait) < share * std::max(beats[i].*trait, other.*trait);
    };
    const bool is_steady = (keeps(&BeatTraits::duration, 0.1) && keeps(&BeatTraits::height, 0.2)) ||
                           (keeps(&BeatTraits::duration, 0.03) && keeps(&BeatTraits::height, 0.5));
    if (!is_steady && !beats[i].is_lopsided && likeness[i] < 0.998) likeness[i] = 0;
  }
  return likeness;
}

// The shorter a row of stretches, the more alike they must be for it not to be chance.
bool is_amid_a_pulse(std::span<const double> likeness, std::size_t place) {
  struct Row {
    std::size_t length;
    std::ptrdiff_t needed;
    double least;
  };
  const auto above = [](std::span<const double> row, double least) {
    return std::ranges::count_if(row, [&](double each) { return each > least; });
  };
  for (const auto& [length, needed, least] :
       {Row{3, 3, 0.9995}, Row{5, 5, 0.995}, Row{10, 9, 0.95}, Row{24, 17, alike}}) {
    for (std::size_t first = place - std::min(place, length - 1);
         first <= place && first + length <= likeness.size(); ++first) {
      if (above(likeness.subspan(first, length), least) >= needed) return true;
    }
  }
  // A short wave has no long rows to show.
  const std::ptrdiff_t good = likeness.size() < 24 ? above(likeness, alike) : 0;
  return good >= 2 && 3 * good >= 2 * std::ssize(likeness);
}

struct Usual {
  double middle;
  double spread;   // as a standard deviation
  double scatter;  // the same, but wide where two kinds of beat take turns
};

template <class Trait>
Usual usual_of(std::span<const BeatTraits* const> beats, const Trait& trait) {
  std::vector<double> values;
  for (const BeatTraits* beat : beats) values.push_back(std::invoke(trait, *beat));
  return {median(values), robust_deviation(values), (quantile(values, 0.75) - quantile(values, 0.25)) / 1.35};
}

Flaw flaw_among(const BeatTraits& beat, std::span<const BeatTraits* const> near, const Usual& duration) {
  const Usual height = usual_of(near, &BeatTraits::height);
  const auto stands_out = [&](double BeatTraits::*trait, double share, double Usual::*width) {
    const Usual usual = usual_of(near, trait);
    return std::abs(beat.*trait - usual.middle) > std::max(share * height.middle, 5 * usual.*width);
  };
  if (duration.middle > 2.45 || duration.middle < 0.235 ||
      beat.duration > duration.middle + std::max(0.75 * duration.middle, 4 * duration.scatter) ||
      beat.duration < duration.middle - std::max(0.5 * duration.middle, 3 * duration.scatter)) {
    return Flaw::duration;
  }
  if (beat.flat_floor && usual_of(near, &BeatTraits::flat_floor).middle == 0 &&
      beat.level <= usual_of(near, &BeatTraits::level).middle - 0.02 * height.middle) {
    return Flaw::clipped;
  }
  const double scale = std::max(beat.height / height.middle, 1.0);
  if (beat.spike > 2 * scale * usual_of(near, &BeatTraits::spike).middle + 0.05 * height.middle ||
      beat.noise > 2 * scale * usual_of(near, &BeatTraits::noise).middle + 0.015 * height.middle) {
    return Flaw::noise;
  }
  if (stands_out(&BeatTraits::height, 0.8, &Usual::scatter) || stands_out(&BeatTraits::level, 1, &Usual::spread) ||
      stands_out(&BeatTraits::drift, 0.6, &Usual::scatter)) {
    return Flaw::level;
  }
  return Flaw::none;
}

}  // namespace

BeatTraits traits_of(const Beat& beat, double next_steepest, const PulseViews& views) {
  BeatTraits traits{.duration = beat.duration()};
  const auto flawed = [&](Flaw flaw) {
    traits.flaw = flaw;
    return traits;
  };
  const std::vector<double>& times = views.given.times;
  const std::size_t from = std::ranges::lower_bound(times, beat.start) - times.begin();
  const std::size_t to = std::ranges::lower_bound(times, beat.end) - times.begin();
  for (std::size_t i = std::max<std::size_t>(from, 2) - 1; i < times.size() && times[i - 1] < next_steepest; ++i) {
    if (times[i] - times[i - 1] > views.longest_step) return flawed(Flaw::gap);
  }
  if (traits.duration < shortest_beat || traits.duration > longest_beat || to < from + 4) {
    return flawed(Flaw::duration);
  }

  const Samples& smooth = views.smooth;
  const std::vector<double>& y = smooth.values;
  const std::size_t first = smooth.nearest(beat.start);
  const std::size_t last = smooth.nearest(beat.end);
  traits.level = y[first];
  traits.drift = y[last] - y[first];
  std::vector<double> pulse;
  double path = 0;
  for (std::size_t i = first; i <= last; ++i) {
    pulse.push_back(y[i] - y[first] -
                    traits.drift * static_cast<double>(i - first) / static_cast<double>(last - first));
    if (i > first) path += std::abs(pulse.back() - pulse[pulse.size() - 2]);
    traits.noise += std::pow(views.even.values[i] - y[i], 2);
  }
  traits.noise = std::sqrt(traits.noise / static_cast<double>(pulse.size()));
  const auto [low, high] = std::ranges::minmax(pulse);
  traits.height = high - low;
  for (std::size_t i = first; i <= smooth.nearest(next_steepest + 0.03); ++i) {
    traits.spike = std::max(traits.spike, std::abs(views.even.values[i] - y[i]));
  }

  const auto given = std::span(views.given.values).subspan(from, to - from);
  const double step = traits.duration / static_cast<double>(given.size());
  if (traits.height < 3 * views.quantum) return flawed(Flaw::noise);
  if (is_cut_off(given, 1, step, views.quantum)) return flawed(Flaw::clipped);
  traits.flat_floor = is_cut_off(given, -1, step, views.quantum);
  if (traits.noise > 0.4 * traits.height || path > (2.7 + 3 * traits.duration) * traits.height) {
    return flawed(Flaw::noise);
  }
  const auto part = std::span(y).subspan(first, last - first);
  if (has_a_plateau(part)) return flawed(Flaw::clipped);
  traits.is_lopsided = is_lopsided(pulse);

  // Noise moves the middle of an upstroke less than its steepest point.
  std::size_t middle = first + 1;
  while (middle < last && pulse[middle - first] < high / 2) ++middle;
  const double step_up = pulse[middle - first] - pulse[middle - first - 1];
  const double beyond = step_up > 0 ? std::min((pulse[middle - first] - high / 2) / step_up, 1.0) : 0;
  const double start = smooth.time(static_cast<double>(middle) - beyond) - shape_lead;
  for (int i = 0; start + i * shape_step < beat.end; ++i) {
    traits.shape.push_back(static_cast<float>((smooth.at(start + i * shape_step) - traits.level) / traits.height));
  }
  return traits;
}

void judge_together(std::vector<BeatTraits>& beats) {
  const std::vector<double> likeness = likenesses(beats);
  const std::vector<double> evidence = pulse_likenesses(beats, likeness);
  std::vector<const BeatTraits*> likely;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats[i].flaw != Flaw::none) continue;
    if (likeness[i] > alike && is_amid_a_pulse(evidence, i)) {
      likely.push_back(&beats[i]);
    } else {
      beats[i].flaw = Flaw::shape;
    }
  }
  std::vector<bool> on_time(beats.size());
  std::vector<bool> in_rhythm(beats.size());
  for (std::size_t i = 0; i < likely.size(); ++i) {
    const auto within = [&](std::size_t reach) {
      const auto [first, end] = around(i, likely.size(), reach);
      return std::span(likely).subspan(first, end - first);
    };
    // Shaking makes many short stretches, which must not outvote the beats.
    const Usual duration = usual_of(within(4 * neighbours), &BeatTraits::duration);
    const std::size_t place = likely[i] - beats.data();
    beats[place].flaw = flaw_among(beats[place], within(neighbours), duration);
    const double off = std::abs(beats[place].duration - duration.middle);
    on_time[place] = off < 0.1 * duration.middle;
    in_rhythm[place] = on_time[place] || off < 2 * duration.scatter;
  }
  // What ends a beat before an artefact may be the artefact, and so may all that is out of rhythm beside it.
  const auto blame = [&](std::size_t place, std::size_t beside, bool is_excused) {
    if (beats[place].flaw == Flaw::none && beats[beside].flaw != Flaw::none && !is_excused) {
      beats[place].flaw = Flaw::beside_artefact;
    }
  };
  for (std::size_t i = 1; i < beats.size(); ++i) blame(i - 1, i, on_time[i - 1]);
  for (std::size_t i = beats.size(); i > 1; --i) blame(i - 2, i - 1, in_rhythm[i - 2]);
  for (std::size_t i = 1; i < beats.size(); ++i) blame(i, i - 1, in_rhythm[i]);
}

}  // namespace sensim
