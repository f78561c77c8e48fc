#include "signals/pulse/beats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "signals/dsp/statistics.hpp"
#include "signals/pulse/beat_flaws.hpp"
#include "signals/pulse/feet.hpp"
#include "signals/pulse/upstrokes.hpp"

namespace sensim {
namespace {

constexpr double search_corner = 10;  // Hz
constexpr double long_gap = 2;        // s

// A part of the wave between long gaps.
struct Run {
  Waveform given;
  Samples even;
  Samples smooth;
  std::vector<Rise> upstrokes;
};

std::vector<Run> runs_of(const Waveform& wave) {
  std::vector<Run> runs;
  for (std::ptrdiff_t first = 0, end = 1; first < std::ssize(wave.times); first = end++) {
    while (end < std::ssize(wave.times) && wave.times[end] - wave.times[end - 1] < long_gap) ++end;
    const double span = wave.times[end - 1] - wave.times[first];
    const bool is_mostly_gaps = span > 2 * longest_beat_step * static_cast<double>(end - first);
    if (end - first < 8 || span < 0.25 || is_mostly_gaps) continue;
    Run& run = runs.emplace_back();
    run.given.times.assign(wave.times.begin() + first, wave.times.begin() + end);
    run.given.values.assign(wave.values.begin() + first, wave.values.begin() + end);
    run.even = sampled_smoothly(run.given, beat_step);
    run.smooth = low_passed(run.even, search_corner);
  }
  return runs;
}

bool points_down(const Waveform& wave, const std::vector<Run>& runs) {
  if (runs.empty() || wave.unit.dimension == find_unit("Pa")->dimension) return false;
  const auto longest = std::ranges::max_element(runs, {}, [](const Run& run) { return run.even.values.size(); });
  return rise_over_fall(longest->smooth) < 0.75;
}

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
          foot.toe,
          foot.steepest,
          samples.time(peak.place),
          peak.value,
          foot.level,
          area / (next.time - foot.time)};
}

// Noise lifts a maximum and sinks a minimum. This corner leaves 0.2 % of the pulse of it, if the noise is white and
// that spares the pulse's first twelve harmonics.
double corner_for(const std::vector<Run>& runs, const std::vector<BeatTraits>& traits, double step) {
  const double highest = 0.5 / std::max(step, beat_step);
  const double split = std::min(40.0, highest / 2);
  std::vector<double> shares;
  std::vector<double> durations;
  auto beat = traits.begin();
  for (const Run& run : runs) {
    const std::vector<double> rest = high_passed(run.even, split).values;
    for (std::size_t i = 1; i < run.upstrokes.size(); ++i, ++beat) {
      if (beat->flaw != Flaw::none) continue;
      shares.push_back(robust_deviation({&rest[run.upstrokes[i - 1].steepest], &rest[run.upstrokes[i].steepest]}) /
                       beat->height);
      durations.push_back(beat->duration);
    }
  }
  if (shares.empty()) return search_corner;
  const double corner = std::pow(0.002 / median(shares), 2) * (highest - split);
  return corner > highest ? HUGE_VAL : std::max(corner, std::clamp(12 / median(durations), 12.0, 30.0));
}

// Whether the accepted beats are much more like those `lag` later than like the next.
bool take_turns(const std::vector<BeatTraits>& beats, std::size_t lag) {
  const auto unlikeness = [&](std::size_t apart) {
    std::vector<double> all;
    for (std::size_t i = apart; i < beats.size(); ++i) {
      const BeatTraits& a = beats[i - apart];
      const BeatTraits& b = beats[i];
      if (a.flaw != Flaw::none || b.flaw != Flaw::none) continue;
      all.push_back(std::abs(std::log(a.duration / b.duration)) + std::abs(std::log(a.height / b.height)));
    }
    return all.size() < 4 ? NAN : median(all);
  };
  return unlikeness(1) > std::max(0.12, 3 * unlikeness(lag)) && !std::isnan(unlikeness(lag));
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
  const double step = usual_step(wave);
  std::vector<Run> runs = step <= longest_beat_step ? runs_of(wave) : std::vector<Run>();
  Beats found;
  if (runs.empty()) return found;
  found.falling = upstroke == Upstroke::automatic ? points_down(wave, runs) : upstroke == Upstroke::falling;
  const double quantum = quantum_of(wave.values);

  std::vector<BeatTraits> traits;
  for (Run& run : runs) {
    for (std::vector<double>* values : {&run.given.values, &run.even.values, &run.smooth.values}) {
      if (found.falling) std::ranges::transform(*values, values->begin(), std::negate{});
    }
    run.upstrokes = find_upstrokes(run.smooth);
    const std::vector<Foot> feet = feet_of(run.smooth, run.upstrokes);
    const PulseViews views{run.given, run.even, run.smooth, longest_bridged(step), quantum};
    for (std::size_t i = 1; i < feet.size(); ++i) {
      traits.push_back(traits_of(beat_between(feet[i - 1], feet[i], run.smooth), feet[i].steepest, views));
    }
  }
  judge_together(traits);

  found.corner = std::min(corner, corner_for(runs, traits, step));
  std::size_t flat_floors = 0;
  for (const Run& run : runs) {
    const Samples samples = low_passed(run.even, found.corner);
    std::vector<Rise> good;
    for (std::size_t i = 1; i < run.upstrokes.size(); ++i) {
      if (traits[found.all.size() + i - 1].flaw == Flaw::none) good.push_back(run.upstrokes[i - 1]);
    }
    const std::vector<Foot> feet = feet_of(samples, run.upstrokes, share_before_echo(samples, good));
    for (std::size_t i = 1; i < feet.size(); ++i) {
      const BeatTraits& judged = traits[found.all.size()];
      Beat& beat = found.all.emplace_back(beat_between(feet[i - 1], feet[i], samples));
      beat.flaw = judged.flaw;
      flat_floors += beat.accepted() && judged.flat_floor ? 1 : 0;
      for (double* level : {&beat.systolic, &beat.diastolic, &beat.mean}) *level *= found.falling ? -1 : 1;
    }
  }
  if (4 * flat_floors > found.accepted().size()) {
    found.warnings.push_back(fmt::format(
        "{} beats have a level floor; if the wave is clipped there, their feet and diastolic values are wrong",
        flat_floors));
  }
  if (take_turns(traits, 2) || take_turns(traits, 3)) {
    found.warnings.emplace_back(
        "unlike beats take turns; if some of them are echoes and not ectopic beats, the rate is too high");
  }
  return found;
}

}  // namespace sensim
