#include "signals/oximetry/light_pulse.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"
#include "signals/pulse/upstrokes.hpp"

namespace sensim {
namespace {

using Values = std::vector<double>;
using Marks = std::vector<bool>;

constexpr double slowest = 0.48;  // Hz, with a margin beyond 30 and 300 bpm
constexpr double fastest = 5.2;
constexpr double highest_corner = 5;
// Scores of a rhythm; see `rhythm_of`.
constexpr double least_evidence = 4.5;
constexpr double firm_evidence = 6;
// Below this, a change of density is rounding.
constexpr double least_swing = 1e-9;

double dot(const Values& a, const Values& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

double usable_time(const LightPair& light) {
  return static_cast<double>(std::ranges::count(light.unusable, false)) * light.red.step;
}

// The height that a wave reaches in every beat. It holds while most of the stretch is near a disturbance.
double usual_peak(const Samples& wave) {
  const std::size_t width = std::min(wave.steps_in(1.5), wave.values.size());
  Values peaks;
  for (std::size_t first = 0; first + width <= wave.values.size(); first += 1 + width / 16) {
    peaks.push_back(std::ranges::max(std::span(wave.values).subspan(first, width)));
  }
  return quantile(peaks, 0.25);
}

// How far the wave moves within `reach` samples either way, beyond its trend.
Samples moves_of(const Samples& wave, std::size_t reach) {
  const std::size_t last = wave.values.size() - 1;
  Samples moves = wave;
  for (std::size_t i = 0; i <= last; ++i) {
    moves.values[i] = wave.values[std::min(i + reach, last)] - wave.values[i - std::min(i, reach)];
  }
  const double trend = median(moves.values);
  for (std::size_t i = 0; i <= last; ++i) {
    const auto span = static_cast<double>(std::min(reach, last - i) + std::min(i, reach));
    moves.values[i] = std::abs(moves.values[i] - trend * span / static_cast<double>(2 * reach));
  }
  return moves;
}

void mark_around(Marks& marks, std::size_t place, std::size_t reach) {
  for (std::size_t i = place - std::min(place, reach); i <= place + reach && i < marks.size(); ++i) marks[i] = true;
}

// Returns the wave without its spikes.
Samples mark_spikes(const Samples& wave, Marks& spikes) {
  const Samples smooth = running_median(wave, std::max(0.08, 4 * wave.step));
  Values off(wave.values.size());
  std::ranges::transform(wave.values, smooth.values, off.begin(), std::minus{});
  const double limit =
      std::max({6 * robust_deviation(off), usual_peak(moves_of(smooth, wave.steps_in(0.1))), least_swing});
  for (std::size_t i = 0; i < off.size(); ++i) spikes[i] = spikes[i] || std::abs(off[i]) > limit;
  return smooth;
}

// Marks where the wave moves further within `span` than `allowed` times what a beat does.
void mark_moves(const Samples& wave, double span, double allowed, Marks& unusable) {
  const Samples moves = moves_of(wave, wave.steps_in(span / 2));
  const double limit = std::max(allowed * usual_peak(moves), least_swing);
  for (std::size_t i = 0; i < unusable.size(); ++i) {
    if (moves.values[i] > limit) mark_around(unusable, i, wave.steps_in(0.03) + 1);
  }
}

void join_across(Values& values, const Marks& spikes) {
  for (std::size_t before = 0, i = 1; i < values.size(); ++i) {
    if (spikes[i]) continue;
    for (std::size_t k = before + 1; k < i; ++k) {
      values[k] =
          std::lerp(values[before], values[i], static_cast<double>(k - before) / static_cast<double>(i - before));
    }
    before = i;
  }
}

// Sums the usable increments again, without their mean, so that a step leaves nothing for a filter to ring on.
void bridge(Values& values, const Marks& unusable) {
  Values rises(values.size());
  double count = 0;
  const auto is_kept = [&](std::size_t i) { return i > 0 && !unusable[i] && !unusable[i - 1]; };
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_kept(i)) continue;
    rises[i] = values[i] - values[i - 1];
    ++count;
  }
  const double trend = std::reduce(rises.begin(), rises.end()) / std::max(count, 1.0);
  double level = 0;
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = level += is_kept(i) ? rises[i] - trend : 0;
}

// Slopes weigh the upstroke, which is arterial, above breathing and drift, which are largely not.
Values slopes_of(const Samples& wave, const Marks& unusable, double lowest) {
  const Samples smooth = low_passed(wave, highest_corner);
  Samples slopes = smooth;
  const std::size_t last = smooth.values.size() - 1;
  for (std::size_t i = 0; i <= last; ++i) {
    slopes.values[i] = smooth.values[std::min(i + 1, last)] - smooth.values[i == 0 ? 0 : i - 1];
  }
  if (lowest > 0) slopes = high_passed(slopes, lowest);
  for (std::size_t i = 0; i <= last; ++i) {
    if (unusable[i] || i == 0 || i == last) slopes.values[i] = 0;
  }
  return slopes.values;
}

// The clearest view of the pulse, if the two colours are equally noisy.
Values joined(const Values& red, Values infrared) {
  const double weight = dot(red, infrared) / dot(infrared, infrared);
  for (std::size_t i = 0; i < red.size(); ++i) infrared[i] += weight * red[i];
  return infrared;
}

std::vector<Vertex> peaks_of(const Values& values) {
  std::vector<Vertex> peaks;
  for (std::size_t i = 1; i + 1 < values.size(); ++i) {
    if (values[i] > std::max(values[i - 1], 0.0) && values[i] >= values[i + 1]) {
      peaks.push_back(vertex_of(i, values[i - 1], values[i], values[i + 1]));
    }
  }
  return peaks;
}

struct Repetition {
  double period = 0;  ///< in samples
  double likeness = 0;
  double overlap = 0;  ///< how many usable samples were compared
};

// By the correlation of the wave with itself, over lags that fit twice.
Repetition repetition_of(const Values& wave, const Marks& unusable, double step) {
  const auto usable = static_cast<std::size_t>(std::ranges::count(unusable, false));
  Values likeness(usable / 2 + 2);
  Values overlap(likeness.size());
  for (std::size_t lag = 0; lag < likeness.size(); ++lag) {
    double product = 0;
    double power = 0;
    for (std::size_t i = lag; i < wave.size(); ++i) {
      if (unusable[i] || unusable[i - lag]) continue;
      product += wave[i] * wave[i - lag];
      power += (wave[i] * wave[i] + wave[i - lag] * wave[i - lag]) / 2;
      ++overlap[lag];
    }
    likeness[lag] = power > 0 ? product / power : 0;
  }
  const std::vector<Vertex> peaks = peaks_of(likeness);
  double best = 0;
  for (const Vertex& peak : peaks) {
    if (peak.place * step < 1 / slowest) best = std::max(best, peak.value);
  }
  if (best == 0) return {};
  // Multiples of the period fit as well as it does, and fix it more finely.
  const Vertex first = *std::ranges::find_if(peaks, [&](const Vertex& peak) { return peak.value > 0.65 * best; });
  double period = first.place;
  for (const Vertex& peak : peaks) {
    const double beats = std::round(peak.place / period);
    if (beats > 1 && std::abs(peak.place / period - beats) < 0.1 && peak.value > 0.8 * first.value) {
      period = peak.place / beats;
    }
  }
  return {period, first.value, overlap[static_cast<std::size_t>(first.place)]};
}

// Of a wave without a mean.
double skewness_of(const Values& wave, double count) {
  double cubes = 0;
  for (const double value : wave) cubes += value * value * value;
  return cubes / count / std::pow(dot(wave, wave) / count, 1.5);
}

// The places of the upstrokes of a wave, given its slopes. A few seconds hold too few beats for `find_upstrokes` to
// know when a weak one is due, so one is sought in the middle of each interval that could hold two.
Values upstrokes_of(const Samples& slopes) {
  Samples wave = slopes;
  std::partial_sum(wave.values.begin(), wave.values.end(), wave.values.begin());
  const std::vector<Rise> rises = find_upstrokes(wave);
  std::size_t shortest = wave.values.size();
  for (std::size_t i = 1; i < rises.size(); ++i) {
    shortest = std::min(shortest, rises[i].steepest - rises[i - 1].steepest);
  }
  const double least = 0.4 * usual_peak(slopes);
  Values places;
  for (std::size_t i = 0; i < rises.size(); ++i) {
    const std::size_t interval = i == 0 ? 0 : rises[i].steepest - rises[i - 1].steepest;
    if (10 * interval > 17 * shortest) {
      const auto first = slopes.values.begin() + static_cast<long>(rises[i - 1].steepest + 2 * interval / 5);
      const auto steepest = std::max_element(first, first + static_cast<long>(interval / 5 + 1));
      if (*steepest > least) places.push_back(static_cast<double>(steepest - slopes.values.begin()));
    }
    places.push_back(static_cast<double>(rises[i].steepest));
  }
  return places;
}

// In samples; zero unless there are several intervals, none of them overlong.
double mean_interval(const Values& beats, const LightPair& light) {
  Values intervals;
  for (std::size_t i = 1; i < beats.size(); ++i) {
    const auto end = light.unusable.begin() + std::lround(beats[i]);
    if (std::find(light.unusable.begin() + std::lround(beats[i - 1]), end, true) != end) continue;
    intervals.push_back(beats[i] - beats[i - 1]);
  }
  const bool is_pulse = intervals.size() >= 2 && std::ranges::max(intervals) * light.red.step < 1.2 / slowest;
  return is_pulse ? mean_of(intervals) : 0;
}

struct Rhythm {
  double period;  ///< in samples
  Values beats;   ///< like places in each beat
  double evidence;
};

// Two things tell a pulse from noise and movement: it repeats, and its slope is far steeper one way than the other.
// A tester's sine has only the first, and an irregular heart only the second. Each is scored by about how many
// standard errors it lies from what noise would give.
Rhythm rhythm_of(Samples slopes, const LightPair& light) {
  const double time = usable_time(light);
  const double skewness = skewness_of(slopes.values, time / slopes.step);
  if (skewness < 0) std::ranges::transform(slopes.values, slopes.values.begin(), std::negate{});
  Repetition found = repetition_of(slopes.values, light.unusable, slopes.step);
  // The filter against drift bends the ends of a slow pulse, so where there is no drift it repeats better without.
  const Repetition plain = repetition_of(slopes_of(light.infrared, light.unusable, 0), light.unusable, slopes.step);
  if (plain.likeness > found.likeness && std::abs(plain.period - found.period) < 0.1 * found.period) found = plain;
  if (found.period * slopes.step < 1 / fastest && found.likeness > 0.45) {
    throw NoReading("what repeats is faster than a pulse, as hum is");
  }
  const double repeating =
      std::atanh(std::min(found.likeness, 0.999)) * std::sqrt(highest_corner * found.overlap * slopes.step);
  const double lopsided = 1.25 * std::min(std::abs(skewness), 1.6) * std::sqrt(time);

  Rhythm rhythm{0, std::abs(skewness) > 0.7 ? upstrokes_of(slopes) : Values{}, repeating + lopsided};
  rhythm.period = mean_interval(rhythm.beats, light);
  // Irregular beats may happen to repeat, so it takes more to overrule a count, and most to contradict it.
  const bool agree = std::abs(found.period - rhythm.period) < 0.2 * rhythm.period;
  if (found.likeness > (rhythm.period == 0 ? 0.45 : agree ? 0.7 : 0.85)) {
    rhythm.period = found.period;
    rhythm.beats.resize(static_cast<std::size_t>(static_cast<double>(slopes.values.size()) / found.period) + 2);
    for (std::size_t i = 0; i < rhythm.beats.size(); ++i) rhythm.beats[i] = static_cast<double>(i) * found.period;
  }
  if (rhythm.period == 0 || rhythm.evidence < least_evidence) {
    throw NoReading("no pulse of 30 to 300 bpm stands out from noise and movement");
  }
  if (rhythm.period < 4) throw NoReading("a beat has fewer than four samples");
  return rhythm;
}

// For each sample, the sum of those at the same place in the two beats before it and the two after.
Values neighbours_of(const Values& wave, const Values& beats) {
  Values sum(wave.size());
  for (std::size_t i = 0, own = 0; i < wave.size(); ++i) {
    const auto place = static_cast<double>(i);
    while (own + 1 < beats.size() && 2 * place > beats[own] + beats[own + 1]) ++own;
    for (std::size_t other = std::max<std::size_t>(own, 2) - 2; other <= own + 2 && other < beats.size(); ++other) {
      const long like = std::lround(place + beats[other] - beats[own]);
      if (other != own && like >= 0 && like < std::ssize(wave)) sum[i] += wave[like];
    }
  }
  return sum;
}

}  // namespace

Samples in_pulse_band(const Samples& samples) { return high_passed(low_passed(samples, highest_corner), slowest); }

LightPair without_disturbances(LightPair light) {
  Marks spikes(light.unusable.size());
  const std::array waves{&light.red, &light.infrared};
  // The span of an upstroke catches steps. Once they are gone, a longer one catches the sway of a moving finger.
  for (const Samples* wave : waves) mark_moves(mark_spikes(*wave, spikes), 0.1, 2.5, light.unusable);
  for (Samples* wave : waves) {
    join_across(wave->values, spikes);
    bridge(wave->values, light.unusable);
  }
  for (const Samples* wave : waves) mark_moves(running_median(*wave, 0.08), 0.4, 2, light.unusable);
  for (Samples* wave : waves) bridge(wave->values, light.unusable);
  return light;
}

LightPulse pulse_in(const LightPair& light) {
  const double time = usable_time(light);
  if (time < 1.5 || 5 * std::ranges::count(light.unusable, false) < 2 * std::ssize(light.unusable)) {
    throw NoReading("too little is left between gaps and disturbances");
  }
  Values red = slopes_of(light.red, light.unusable, slowest);
  Values infrared = slopes_of(light.infrared, light.unusable, slowest);
  if (std::sqrt(std::min(dot(red, red), dot(infrared, infrared))) < least_swing) {
    throw NoReading("the light does not pulsate");
  }
  const Rhythm rhythm = rhythm_of({0, light.red.step, joined(red, infrared)}, light);
  const double rate = 1 / (rhythm.period * light.red.step);

  // Both colours are projected on a guide made of the neighbouring beats. Neither their noise nor a movement
  // that they share is part of that, so it does not bias the ratio.
  red = slopes_of(light.red, light.unusable, 0.7 * rate);
  infrared = slopes_of(light.infrared, light.unusable, 0.7 * rate);
  const Values guide = neighbours_of(infrared, rhythm.beats);
  const double ratio = dot(red, guide) / dot(infrared, guide);
  for (std::size_t i = 0; i < red.size(); ++i) red[i] -= ratio * infrared[i];
  const double uncertainty =
      std::sqrt(dot(red, red) * dot(guide, guide) / (2 * highest_corner * time)) / dot(infrared, guide);
  if (!std::isfinite(ratio) || uncertainty < 0 || ratio <= 4 * uncertainty) {
    throw NoReading("the red and the infrared wave do not share a pulse");
  }
  return {ratio, uncertainty, rate, 2 * usual_peak(in_pulse_band(light.infrared)),
          rhythm.evidence >= firm_evidence};
}

}  // namespace sensim
