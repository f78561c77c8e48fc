#include "signals/pulse/beats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "signals/dsp/statistics.hpp"
#include "signals/pulse/baseline.hpp"
#include "signals/pulse/beat_flaws.hpp"
#include "signals/pulse/feet.hpp"
#include "signals/pulse/upstrokes.hpp"

namespace sensim {
namespace {

constexpr double search_corner = 10;  // Hz; upstrokes are sought in the wave below this
constexpr double long_gap = 2;        // s; a gap this long splits the wave into segments

// A part of the wave between long gaps.
struct Segment {
  Waveform given;
  Samples even;
  Samples smooth;
  std::vector<Rise> upstrokes;
};

std::vector<Segment> segments_of(const Waveform& wave) {
  // A shorter segment cannot hold a beat.
  constexpr std::ptrdiff_t least_samples = 8;
  constexpr double least_span = 0.25;  // s
  std::vector<Segment> segments;
  for (std::ptrdiff_t first = 0, end = 1; first < std::ssize(wave.times); first = end++) {
    while (end < std::ssize(wave.times) && wave.times[end] - wave.times[end - 1] < long_gap) ++end;
    const double span = wave.times[end - 1] - wave.times[first];
    const bool is_mostly_gaps = span > 2 * longest_beat_step * static_cast<double>(end - first);
    if (end - first < least_samples || span < least_span || is_mostly_gaps) continue;
    Segment& segment = segments.emplace_back();
    segment.given.times.assign(wave.times.begin() + first, wave.times.begin() + end);
    segment.given.values.assign(wave.values.begin() + first, wave.values.begin() + end);
    segment.even = sampled_smoothly(segment.given, beat_step);
    segment.smooth = low_passed(segment.even, search_corner);
  }
  return segments;
}

bool points_down(const Waveform& wave, const std::vector<Segment>& segments) {
  // Rise over fall is above 1 for an upright pulse. The margin keeps a symmetric wave upright.
  constexpr double inverted_below = 0.75;
  if (segments.empty() || wave.unit.dimension == find_unit("Pa")->dimension) return false;
  const auto longest =
      std::ranges::max_element(segments, {}, [](const Segment& segment) { return segment.even.values.size(); });
  return rise_over_fall(longest->smooth) < inverted_below;
}

// Estimates the quantisation step as the least change between samples, or 0 if no value ever repeats.
double quantum_of(const std::vector<double>& values) {
  double least = HUGE_VAL;
  std::size_t repeats = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double change = std::abs(values[i] - values[i - 1]);
    if (change > 0) least = std::min(least, change);
    repeats += change == 0 ? 1 : 0;
  }
  return repeats == 0 ? 0 : least;
}

Beat beat_between(const Foot& foot, const Foot& next, const Samples& samples) {
  const std::vector<double>& y = samples.values;
  const std::size_t first = samples.nearest(foot.time);
  const std::size_t last = std::max(samples.nearest(next.time), first);
  const std::size_t high = std::max_element(&y[first], &y[last] + 1) - y.data();
  const Vertex peak = high > first && high < last ? vertex_of(high, y[high - 1], y[high], y[high + 1])
                                                  : Vertex{static_cast<double>(high), y[high]};
  double area = (samples.time(static_cast<double>(first)) - foot.time) * y[first] +
                (next.time - samples.time(static_cast<double>(last))) * y[last];
  for (std::size_t i = first; i < last; ++i) area += samples.step * (y[i] + y[i + 1]) / 2;
  return {foot.time,
          next.time,
          foot.low_foot,
          foot.steepest,
          samples.time(peak.position),
          peak.value,
          foot.level,
          area / (next.time - foot.time)};
}

// The points through which the baseline is drawn: one in the trough before each upstroke that borders a good beat.
// They lie at a fixed time before the steepest point, which a sloping baseline does not move as it does the trough.
Waveform baseline_knots(const Samples& smooth, const std::vector<Foot>& feet, std::span<const BeatFeatures> beats) {
  constexpr double lead = 2;  // as a multiple of the usual time from the foot to the steepest point
  std::vector<double> runs(feet.size());
  std::ranges::transform(feet, runs.begin(), [](const Foot& foot) { return foot.steepest - foot.time; });
  const double run = median(runs);
  Waveform knots;
  for (std::size_t i = 0; i < feet.size(); ++i) {
    const bool borders_good_beat =
        (i > 0 && beats[i - 1].flaw == Flaw::none) || (i + 1 < feet.size() && beats[i].flaw == Flaw::none);
    const double time = feet[i].steepest - lead * run;
    if (!borders_good_beat || time < smooth.start || (!knots.times.empty() && time <= knots.times.back())) continue;
    knots.times.push_back(time);
    knots.values.push_back(smooth.at(time));
  }
  return knots;
}

// Noise raises a maximum and lowers a minimum. This returns the low-pass corner that brings white noise down to a
// set fraction of the pulse, but not so low that it cuts the first twelve harmonics (taken as 12 to 30 Hz).
double corner_for(const std::vector<Segment>& segments, const std::vector<BeatFeatures>& features, double step) {
  constexpr double noise_left = 0.002;  // RMS, as a fraction of the pulse's height
  const double highest = 0.5 / std::max(step, beat_step);
  const double split = std::min(40.0, highest / 2);
  std::vector<double> noise_fractions;
  std::vector<double> durations;
  auto beat = features.begin();
  for (const Segment& segment : segments) {
    const std::vector<double> rest = high_passed(segment.even, split).values;
    for (std::size_t i = 1; i < segment.upstrokes.size(); ++i, ++beat) {
      if (beat->flaw != Flaw::none) continue;
      noise_fractions.push_back(
          robust_deviation({&rest[segment.upstrokes[i - 1].steepest], &rest[segment.upstrokes[i].steepest]}) /
          beat->height);
      durations.push_back(beat->duration);
    }
  }
  if (noise_fractions.empty()) return search_corner;
  const double corner = std::pow(noise_left / median(noise_fractions), 2) * (highest - split);
  return corner > highest ? HUGE_VAL : std::max(corner, std::clamp(12 / median(durations), 12.0, 30.0));
}

// Returns true if the accepted beats resemble those `lag` beats later much more than the next one, as in bigeminy
// or trigeminy.
bool alternate(const std::vector<BeatFeatures>& beats, std::size_t lag) {
  constexpr double least_dissimilarity = 0.12;  // in log duration plus log height; less is ordinary variation
  constexpr double least_contrast = 3;
  const auto dissimilarity = [&](std::size_t apart) {
    std::vector<double> all;
    for (std::size_t i = apart; i < beats.size(); ++i) {
      const BeatFeatures& a = beats[i - apart];
      const BeatFeatures& b = beats[i];
      if (a.flaw != Flaw::none || b.flaw != Flaw::none) continue;
      all.push_back(std::abs(std::log(a.duration / b.duration)) + std::abs(std::log(a.height / b.height)));
    }
    return all.size() < 4 ? NAN : median(all);
  };
  return dissimilarity(1) > std::max(least_dissimilarity, least_contrast * dissimilarity(lag)) &&
         !std::isnan(dissimilarity(lag));
}

}  // namespace

std::vector<Beat> Beats::accepted() const {
  std::vector<Beat> good;
  std::ranges::copy_if(all, std::back_inserter(good), &Beat::accepted);
  return good;
}

std::string Beats::flaws() const {
  constexpr std::array words{"",
                             "with a gap",
                             "too long or too short",
                             "clipped or square",
                             "with noise or a spike",
                             "out of level or size",
                             "unlike the rest",
                             "out of rhythm beside an artefact"};
  std::string text;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const auto count = std::ranges::count(all, static_cast<Flaw>(i), &Beat::flaw);
    if (count > 0) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, words.at(i));
  }
  return text;
}

Levels levels_of(const std::vector<Beat>& beats) {
  Levels sums{};
  double duration = 0;
  for (const Beat& beat : beats) {
    sums.systolic += beat.systolic;
    sums.diastolic += beat.diastolic;
    sums.mean += beat.mean * beat.duration();
    duration += beat.duration();
  }
  const auto count = static_cast<double>(beats.size());
  return {sums.systolic / count, sums.diastolic / count, sums.mean / duration};
}

Beats find_beats(const Waveform& wave, Upstroke upstroke, double corner) {
  const double step = median_step(wave);
  std::vector<Segment> segments = step <= longest_beat_step ? segments_of(wave) : std::vector<Segment>();
  Beats found;
  if (segments.empty()) return found;
  found.falling = upstroke == Upstroke::automatic ? points_down(wave, segments) : upstroke == Upstroke::falling;
  const double quantum = quantum_of(wave.values);

  std::vector<BeatFeatures> features;
  for (Segment& segment : segments) {
    for (std::vector<double>* values : {&segment.given.values, &segment.even.values, &segment.smooth.values}) {
      if (found.falling) std::ranges::transform(*values, values->begin(), std::negate{});
    }
    segment.upstrokes = find_upstrokes(segment.smooth);
    const std::vector<Foot> feet = feet_of(segment.smooth, segment.upstrokes);
    const PulseViews views{segment.given, segment.even, segment.smooth, gap_threshold(step), quantum};
    for (std::size_t i = 1; i < feet.size(); ++i) {
      features.push_back(features_of(beat_between(feet[i - 1], feet[i], segment.smooth), feet[i].steepest, views));
    }
  }
  flag_against_neighbours(features);

  found.corner = std::min(corner, corner_for(segments, features, step));
  std::size_t flat_floors = 0;
  for (const Segment& segment : segments) {
    const Samples samples = low_passed(segment.even, found.corner);
    std::vector<Rise> good;
    for (std::size_t i = 1; i < segment.upstrokes.size(); ++i) {
      if (features[found.all.size() + i - 1].flaw == Flaw::none) good.push_back(segment.upstrokes[i - 1]);
    }
    const double fraction = fraction_before_reflection(samples, good);
    const std::vector<Foot> feet = feet_of(samples, segment.upstrokes, fraction);
    const Waveform knots = baseline_knots(segment.smooth, feet, std::span(features).subspan(found.all.size()));
    const std::vector<Foot> level_feet = feet_of(without_baseline(samples, knots), segment.upstrokes, fraction);
    for (std::size_t i = 1; i < feet.size(); ++i) {
      const BeatFeatures& judged = features[found.all.size()];
      Beat& beat = found.all.emplace_back(beat_between(feet[i - 1], feet[i], samples));
      beat.flaw = judged.flaw;
      beat.interval = level_feet[i].time - level_feet[i - 1].time;
      flat_floors += beat.accepted() && judged.flat_floor ? 1 : 0;
      for (double* level : {&beat.systolic, &beat.diastolic, &beat.mean}) *level *= found.falling ? -1 : 1;
    }
  }
  if (4 * flat_floors > found.accepted().size()) {
    found.warnings.push_back(fmt::format(
        "{} beats have a level floor; if the wave is clipped there, their feet and diastolic values are wrong",
        flat_floors));
  }
  if (alternate(features, 2) || alternate(features, 3)) {
    found.warnings.emplace_back(
        "unlike beats take turns; if some of them are echoes and not ectopic beats, the rate is too high");
  }
  return found;
}

}  // namespace sensim
