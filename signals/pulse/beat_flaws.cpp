#include "signals/pulse/beat_flaws.hpp"

#include <algorithm>
#include <functional>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

// The limits in this file are empirical. Tighter ones reject more real beats, ectopic ones first, and looser ones
// accept more artefacts.
constexpr double shortest_beat = 0.22;     // s
constexpr double longest_beat = 3;         // s
constexpr double shape_step = 0.016;       // s, between the samples of a beat's shape
constexpr double shape_lead = 0.08;        // s, by which the shape starts before the middle of the upstroke
constexpr std::size_t neighbours = 10;     // on each side
constexpr double least_correlation = 0.9;  // the correlation above which two beats have the same shape

// Returns true if the samples stay at their maximum (or with a sign of -1, their minimum) and leave it at a corner.
// A rounded top that is quantised or held stays there too, but no longer than it stays just beneath.
bool is_clipped(std::span<const double> values, double sign, double step, double quantum) {
  // The flat part must last this many samples, this many seconds, and this many times as long as values are held
  // elsewhere in the beat.
  constexpr double least_samples = 3;
  constexpr double least_time = 0.02;
  constexpr double least_holds = 2.5;
  constexpr double least_flatness = 0.7;  // the fraction of the samples near the extreme that are at it
  const auto [low, high] = std::ranges::minmax(values);
  const auto within = [&](double band) {
    return static_cast<double>(
        std::ranges::count_if(values, [&](double y) { return (sign > 0 ? high - y : y - low) <= band; }));
  };
  double changes = 1;
  for (std::size_t i = 1; i < values.size(); ++i) changes += values[i] != values[i - 1] ? 1 : 0;
  const double flat = within(1e-3 * (high - low));
  const double hold = (static_cast<double>(values.size()) - flat) / changes;
  return flat >= least_samples && flat * step > least_time && flat > least_holds * hold &&
         flat > least_flatness * within(std::max(0.03 * (high - low), std::min(4.5 * quantum, 0.5 * (high - low))));
}

// A square wave, or a clipped one with noise on top, is hardly wider lower down than at its top.
bool has_a_plateau(std::span<const double> values) {
  const auto range = std::ranges::minmax(values);
  const auto width_at = [&](double fraction) {
    const double level = std::lerp(range.min, range.max, fraction);
    return static_cast<double>(std::ranges::count_if(values, [&](double y) { return y > level; }));
  };
  return width_at(0.85) > 0.75 * width_at(0.25) || width_at(0.94) > 0.74 * width_at(0.7);
}

// Returns true if the pulse rises much faster than it falls, peaks in its first quarter, or does some of both.
bool is_asymmetric(const std::vector<double>& pulse) {
  constexpr double much_steeper = 1.8;
  constexpr double steeper = 1.2;
  double rise = 0;
  double fall = 0;
  for (std::size_t i = 1; i < pulse.size(); ++i) {
    rise = std::max(rise, pulse[i] - pulse[i - 1]);
    fall = std::max(fall, pulse[i - 1] - pulse[i]);
  }
  const std::ptrdiff_t peak = std::ranges::max_element(pulse) - pulse.begin();
  return rise > much_steeper * fall || (rise > steeper * fall && 3 * peak < std::ssize(pulse)) ||
         4 * peak < std::ssize(pulse);
}

// Returns the correlation of two shapes over the length of the shorter, after linear detrending.
double correlation(const std::vector<float>& a, const std::vector<float>& b) {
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

// Returns the range of indices within `reach` of `position`, shifted at the ends so that it keeps its length.
std::pair<std::size_t, std::size_t> around(std::size_t position, std::size_t count,
                                           std::size_t reach = neighbours) {
  const std::size_t width = std::min(2 * reach + 1, count);
  const std::size_t first = std::min(position - std::min(position, reach), count - width);
  return {first, first + width};
}

// Returns, for each candidate, the correlation that a third of its neighbours reach with it. A third allows two
// kinds of beat to alternate, as in bigeminy. Flawed candidates get zero.
std::vector<double> neighbour_correlations(const std::vector<BeatFeatures>& beats) {
  // Correlation ignores scale, so beats whose heights differ by more than this count as unlike.
  constexpr double least_ratio = 0.25;
  constexpr double most_ratio = 4;
  std::vector<double> all(beats.size());
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats[i].flaw != Flaw::none) continue;
    const auto [first, end] = around(i, beats.size());
    std::vector<double> each;
    for (std::size_t j = first; j < end; ++j) {
      if (j == i || beats[j].flaw != Flaw::none) continue;
      const double ratio = beats[i].height / beats[j].height;
      each.push_back(ratio > least_ratio && ratio < most_ratio ? correlation(beats[i].shape, beats[j].shape) : 0);
    }
    std::ranges::sort(each, std::greater{});
    if (!each.empty()) all[i] = each[(each.size() - 1) / 3];
  }
  return all;
}

// Smooth noise also has humps that correlate, but they are symmetric, and steady in neither duration nor height.
// Beats are asymmetric or steady, so the correlation of a candidate that is neither is set to zero.
std::vector<double> pulse_evidence(const std::vector<BeatFeatures>& beats, std::vector<double> correlation) {
  constexpr double identical = 0.998;  // a correlation that is kept regardless
  for (std::size_t i = 0; i < beats.size(); ++i) {
    const BeatFeatures& other = beats[i > 0 ? i - 1 : std::min<std::size_t>(1, beats.size() - 1)];
    const auto keeps = [&](double BeatFeatures::*feature, double fraction) {
      return std::abs(beats[i].*feature - other.*feature) < fraction * std::max(beats[i].*feature, other.*feature);
    };
    const bool is_steady = (keeps(&BeatFeatures::duration, 0.1) && keeps(&BeatFeatures::height, 0.2)) ||
                           (keeps(&BeatFeatures::duration, 0.03) && keeps(&BeatFeatures::height, 0.5));
    if (!is_steady && !beats[i].is_asymmetric && correlation[i] < identical) correlation[i] = 0;
  }
  return correlation;
}

// Returns true if the candidate lies in a run of well-correlated ones. The shorter the run, the higher the
// correlations must be to rule out chance.
bool is_amid_a_pulse(std::span<const double> correlation, std::size_t position) {
  struct RunRule {
    std::size_t length;
    std::ptrdiff_t needed;
    double least;
  };
  const auto above = [](std::span<const double> run, double least) {
    return std::ranges::count_if(run, [&](double each) { return each > least; });
  };
  for (const auto& [length, needed, least] :
       {RunRule{3, 3, 0.9995}, RunRule{5, 5, 0.995}, RunRule{10, 9, 0.95}, RunRule{24, 17, least_correlation}}) {
    for (std::size_t first = position - std::min(position, length - 1);
         first <= position && first + length <= correlation.size(); ++first) {
      if (above(correlation.subspan(first, length), least) >= needed) return true;
    }
  }
  // A short record cannot hold the longest run, so two thirds of its candidates suffice.
  const std::ptrdiff_t good = correlation.size() < 24 ? above(correlation, least_correlation) : 0;
  return good >= 2 && 3 * good >= 2 * std::ssize(correlation);
}

struct RobustStatistics {
  double middle;
  double spread;   // a standard deviation, from the median absolute deviation
  double scatter;  // the same from the interquartile range, which is wide where two kinds of beat alternate
};

template <class Feature>
RobustStatistics statistics_of(std::span<const BeatFeatures* const> beats, const Feature& feature) {
  std::vector<double> values;
  for (const BeatFeatures* beat : beats) values.push_back(std::invoke(feature, *beat));
  return {median(values), robust_deviation(values), (quantile(values, 0.75) - quantile(values, 0.25)) / 1.35};
}

Flaw flaw_among(const BeatFeatures& beat, std::span<const BeatFeatures* const> near,
                const RobustStatistics& duration) {
  constexpr double outlier_deviations = 5;
  constexpr double longest_period = 2.45;    // s: 25 bpm, with a margin
  constexpr double shortest_period = 0.235;  // s: 250 bpm, with a margin
  // The margins by which a flat trough must be lower than usual, and a spike or noise larger than twice the usual,
  // as fractions of the median height.
  constexpr double floor_margin = 0.02;
  constexpr double spike_margin = 0.05;
  constexpr double noise_margin = 0.015;
  const RobustStatistics height = statistics_of(near, &BeatFeatures::height);
  const auto stands_out = [&](double BeatFeatures::*feature, double fraction, double RobustStatistics::*width) {
    const RobustStatistics usual = statistics_of(near, feature);
    return std::abs(beat.*feature - usual.middle) >
           std::max(fraction * height.middle, outlier_deviations * usual.*width);
  };
  if (duration.middle > longest_period || duration.middle < shortest_period ||
      beat.duration > duration.middle + std::max(0.75 * duration.middle, 4 * duration.scatter) ||
      beat.duration < duration.middle - std::max(0.5 * duration.middle, 3 * duration.scatter)) {
    return Flaw::duration;
  }
  if (beat.flat_floor && statistics_of(near, &BeatFeatures::flat_floor).middle == 0 &&
      beat.level <= statistics_of(near, &BeatFeatures::level).middle - floor_margin * height.middle) {
    return Flaw::clipped;
  }
  const double scale = std::max(beat.height / height.middle, 1.0);
  if (beat.spike > 2 * scale * statistics_of(near, &BeatFeatures::spike).middle + spike_margin * height.middle ||
      beat.noise > 2 * scale * statistics_of(near, &BeatFeatures::noise).middle + noise_margin * height.middle) {
    return Flaw::noise;
  }
  if (stands_out(&BeatFeatures::height, 0.8, &RobustStatistics::scatter) ||
      stands_out(&BeatFeatures::level, 1, &RobustStatistics::spread) ||
      stands_out(&BeatFeatures::drift, 0.6, &RobustStatistics::scatter)) {
    return Flaw::level;
  }
  return Flaw::none;
}

}  // namespace

BeatFeatures features_of(const Beat& beat, double next_steepest, const PulseViews& views) {
  constexpr double least_steps = 3;   // quantisation steps in the height of a beat
  constexpr double most_noise = 0.4;  // RMS, as a fraction of the height
  BeatFeatures features{.duration = beat.duration()};
  const auto flawed = [&](Flaw flaw) {
    features.flaw = flaw;
    return features;
  };
  const std::vector<double>& times = views.given.times;
  const std::size_t from = std::ranges::lower_bound(times, beat.start) - times.begin();
  const std::size_t to = std::ranges::lower_bound(times, beat.end) - times.begin();
  for (std::size_t i = std::max<std::size_t>(from, 2) - 1; i < times.size() && times[i - 1] < next_steepest; ++i) {
    if (times[i] - times[i - 1] > views.longest_step) return flawed(Flaw::gap);
  }
  if (features.duration < shortest_beat || features.duration > longest_beat || to < from + 4) {
    return flawed(Flaw::duration);
  }

  const Samples& smooth = views.smooth;
  const std::vector<double>& y = smooth.values;
  const std::size_t first = smooth.nearest(beat.start);
  const std::size_t last = smooth.nearest(beat.end);
  features.level = y[first];
  features.drift = y[last] - y[first];
  std::vector<double> pulse;
  double total_variation = 0;
  for (std::size_t i = first; i <= last; ++i) {
    pulse.push_back(y[i] - y[first] -
                    features.drift * static_cast<double>(i - first) / static_cast<double>(last - first));
    if (i > first) total_variation += std::abs(pulse.back() - pulse[pulse.size() - 2]);
    features.noise += std::pow(views.even.values[i] - y[i], 2);
  }
  features.noise = std::sqrt(features.noise / static_cast<double>(pulse.size()));
  const auto [low, high] = std::ranges::minmax(pulse);
  features.height = high - low;
  for (std::size_t i = first; i <= smooth.nearest(next_steepest + 0.03); ++i) {
    features.spike = std::max(features.spike, std::abs(views.even.values[i] - y[i]));
  }

  const auto given = std::span(views.given.values).subspan(from, to - from);
  const double step = features.duration / static_cast<double>(given.size());
  if (features.height < least_steps * views.quantum) return flawed(Flaw::noise);
  if (is_clipped(given, 1, step, views.quantum)) return flawed(Flaw::clipped);
  features.flat_floor = is_clipped(given, -1, step, views.quantum);
  // A single rise and fall has a total variation of twice its height. Much more than that is noise.
  if (features.noise > most_noise * features.height ||
      total_variation > (2.7 + 3 * features.duration) * features.height) {
    return flawed(Flaw::noise);
  }
  const auto part = std::span(y).subspan(first, last - first);
  if (has_a_plateau(part)) return flawed(Flaw::clipped);
  features.is_asymmetric = is_asymmetric(pulse);

  // Noise moves the middle of an upstroke less than its steepest point.
  std::size_t middle = first + 1;
  while (middle < last && pulse[middle - first] < high / 2) ++middle;
  const double step_up = pulse[middle - first] - pulse[middle - first - 1];
  const double beyond = step_up > 0 ? std::min((pulse[middle - first] - high / 2) / step_up, 1.0) : 0;
  const double start = smooth.time(static_cast<double>(middle) - beyond) - shape_lead;
  for (int i = 0; start + i * shape_step < beat.end; ++i) {
    features.shape.push_back(
        static_cast<float>((smooth.at(start + i * shape_step) - features.level) / features.height));
  }
  return features;
}

void flag_against_neighbours(std::vector<BeatFeatures>& beats) {
  constexpr double on_time_tolerance = 0.1;  // of the median duration
  const std::vector<double> correlation = neighbour_correlations(beats);
  const std::vector<double> evidence = pulse_evidence(beats, correlation);
  std::vector<const BeatFeatures*> likely;
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats[i].flaw != Flaw::none) continue;
    if (correlation[i] > least_correlation && is_amid_a_pulse(evidence, i)) {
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
    // Shaking makes many short candidates, so the median duration is taken over a wider range, where they cannot
    // outvote the beats.
    const RobustStatistics duration = statistics_of(within(4 * neighbours), &BeatFeatures::duration);
    const std::size_t position = likely[i] - beats.data();
    beats[position].flaw = flaw_among(beats[position], within(neighbours), duration);
    const double off = std::abs(beats[position].duration - duration.middle);
    on_time[position] = off < on_time_tolerance * duration.middle;
    in_rhythm[position] = on_time[position] || off < 2 * duration.scatter;
  }
  // The upstroke that ends a beat before an artefact may belong to the artefact, and so may any adjacent candidates
  // that are out of rhythm. They are rejected too.
  const auto reject_beside = [&](std::size_t position, std::size_t beside, bool is_excused) {
    if (beats[position].flaw == Flaw::none && beats[beside].flaw != Flaw::none && !is_excused) {
      beats[position].flaw = Flaw::beside_artefact;
    }
  };
  for (std::size_t i = 1; i < beats.size(); ++i) reject_beside(i - 1, i, on_time[i - 1]);
  for (std::size_t i = beats.size(); i > 1; --i) reject_beside(i - 2, i - 1, in_rhythm[i - 2]);
  for (std::size_t i = 1; i < beats.size(); ++i) reject_beside(i, i - 1, in_rhythm[i]);
}

}  // namespace sensim
