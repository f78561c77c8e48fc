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
constexpr double highest_corner = 5;  // Hz
// The scores from `rhythm_of` that a reading needs, and that a confident one needs.
constexpr double least_evidence = 4.5;
constexpr double confident_evidence = 6;
// A change of optical density below this is round-off error.
constexpr double least_light_swing = 1e-9;

double dot(const Values& a, const Values& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

double usable_time(const LightPair& light) {
  return static_cast<double>(std::ranges::count(light.unusable, false)) * light.red.step;
}

// Returns the height that the wave reaches in every beat. It is the lower quartile of the local maxima, so it holds
// even if most of the window is near a disturbance.
double usual_peak(const Samples& wave) {
  const std::size_t width = std::min(wave.steps_in(1.5), wave.values.size());
  Values peaks;
  for (std::size_t first = 0; first + width <= wave.values.size(); first += 1 + width / 16) {
    peaks.push_back(std::ranges::max(std::span(wave.values).subspan(first, width)));
  }
  return quantile(peaks, 0.25);
}

// Returns the size of the detrended change from `reach` samples before each sample to `reach` after it.
Samples excursions_of(const Samples& wave, std::size_t reach) {
  const std::size_t last = wave.values.size() - 1;
  Samples excursions = wave;
  for (std::size_t i = 0; i <= last; ++i) {
    excursions.values[i] = wave.values[std::min(i + reach, last)] - wave.values[i - std::min(i, reach)];
  }
  const double trend = median(excursions.values);
  for (std::size_t i = 0; i <= last; ++i) {
    const auto span = static_cast<double>(std::min(reach, last - i) + std::min(i, reach));
    excursions.values[i] = std::abs(excursions.values[i] - trend * span / static_cast<double>(2 * reach));
  }
  return excursions;
}

void mark_around(Marks& marks, std::size_t position, std::size_t reach) {
  for (std::size_t i = position - std::min(position, reach); i <= position + reach && i < marks.size(); ++i) {
    marks[i] = true;
  }
}

// Returns the wave without its spikes.
Samples mark_spikes(const Samples& wave, Marks& spikes) {
  constexpr double spike_deviations = 6;  // noise hardly ever reaches this many standard deviations
  const Samples smooth = running_median(wave, std::max(0.08, 4 * wave.step));
  Values deviations(wave.values.size());
  std::ranges::transform(wave.values, smooth.values, deviations.begin(), std::minus{});
  const double limit = std::max({spike_deviations * robust_deviation(deviations),
                                 usual_peak(excursions_of(smooth, wave.steps_in(0.1))), least_light_swing});
  for (std::size_t i = 0; i < deviations.size(); ++i) spikes[i] = spikes[i] || std::abs(deviations[i]) > limit;
  return smooth;
}

// Marks where the wave changes within `span` seconds by more than `allowed` times what a beat does.
void mark_excursions(const Samples& wave, double span, double allowed, Marks& unusable) {
  const Samples excursions = excursions_of(wave, wave.steps_in(span / 2));
  const double limit = std::max(allowed * usual_peak(excursions), least_light_swing);
  for (std::size_t i = 0; i < unusable.size(); ++i) {
    if (excursions.values[i] > limit) mark_around(unusable, i, wave.steps_in(0.03) + 1);
  }
}

void interpolate_across(Values& values, const Marks& spikes) {
  for (std::size_t before = 0, i = 1; i < values.size(); ++i) {
    if (spikes[i]) continue;
    for (std::size_t k = before + 1; k < i; ++k) {
      values[k] =
          std::lerp(values[before], values[i], static_cast<double>(k - before) / static_cast<double>(i - before));
    }
    before = i;
  }
}

// Integrates the usable increments again, without their mean, so that a step leaves nothing for a filter to ring
// on.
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

// Returns the band-limited derivative. It emphasises the upstroke, which is arterial, over breathing and drift,
// which are largely not.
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

// Combines the colours in proportion to their pulses, which maximises the signal-to-noise ratio if they are equally
// noisy.
Values combined(const Values& red, Values infrared) {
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

struct Periodicity {
  double period = 0;  ///< in samples
  double autocorrelation = 0;
  double overlap = 0;  ///< how many usable samples were compared
};

// Finds the period from the normalised autocorrelation, over lags that fit twice in the usable samples.
Periodicity periodicity_of(const Values& wave, const Marks& unusable, double step) {
  constexpr double strong_peak = 0.65;        // of the highest peak
  constexpr double multiple_tolerance = 0.1;  // in periods
  constexpr double strong_multiple = 0.8;     // of the first strong peak
  const auto usable = static_cast<std::size_t>(std::ranges::count(unusable, false));
  Values autocorrelation(usable / 2 + 2);
  Values overlap(autocorrelation.size());
  for (std::size_t lag = 0; lag < autocorrelation.size(); ++lag) {
    double product = 0;
    double power = 0;
    for (std::size_t i = lag; i < wave.size(); ++i) {
      if (unusable[i] || unusable[i - lag]) continue;
      product += wave[i] * wave[i - lag];
      power += (wave[i] * wave[i] + wave[i - lag] * wave[i - lag]) / 2;
      ++overlap[lag];
    }
    autocorrelation[lag] = power > 0 ? product / power : 0;
  }
  const std::vector<Vertex> peaks = peaks_of(autocorrelation);
  double best = 0;
  for (const Vertex& peak : peaks) {
    if (peak.position * step < 1 / slowest) best = std::max(best, peak.value);
  }
  if (best == 0) return {};
  // Multiples of the period correlate as well as it does. So the first strong peak gives the period, and the peaks
  // at its multiples refine it.
  const Vertex first =
      *std::ranges::find_if(peaks, [&](const Vertex& peak) { return peak.value > strong_peak * best; });
  double period = first.position;
  for (const Vertex& peak : peaks) {
    const double beats = std::round(peak.position / period);
    if (beats > 1 && std::abs(peak.position / period - beats) < multiple_tolerance &&
        peak.value > strong_multiple * first.value) {
      period = peak.position / beats;
    }
  }
  return {period, first.value, overlap[static_cast<std::size_t>(first.position)]};
}

// The wave must have zero mean.
double skewness_of(const Values& wave, double count) {
  double cubes = 0;
  for (const double value : wave) cubes += value * value * value;
  return cubes / count / std::pow(dot(wave, wave) / count, 1.5);
}

// Returns the positions of the upstrokes of a wave, given its derivative. A few seconds hold too few beats for the
// search-back of `find_upstrokes`, so a weak beat is sought here in the middle of each interval that is over 1.7
// times the shortest.
Values upstrokes_of(const Samples& slopes) {
  Samples wave = slopes;
  std::partial_sum(wave.values.begin(), wave.values.end(), wave.values.begin());
  const std::vector<Rise> rises = find_upstrokes(wave);
  std::size_t shortest = wave.values.size();
  for (std::size_t i = 1; i < rises.size(); ++i) {
    shortest = std::min(shortest, rises[i].steepest - rises[i - 1].steepest);
  }
  const double least = 0.4 * usual_peak(slopes);
  Values positions;
  for (std::size_t i = 0; i < rises.size(); ++i) {
    const std::size_t interval = i == 0 ? 0 : rises[i].steepest - rises[i - 1].steepest;
    if (10 * interval > 17 * shortest) {
      const auto first = slopes.values.begin() + static_cast<long>(rises[i - 1].steepest + 2 * interval / 5);
      const auto steepest = std::max_element(first, first + static_cast<long>(interval / 5 + 1));
      if (*steepest > least) positions.push_back(static_cast<double>(steepest - slopes.values.begin()));
    }
    positions.push_back(static_cast<double>(rises[i].steepest));
  }
  return positions;
}

// Returns the mean interval in samples, or zero if there are fewer than two intervals or one is too long for a
// pulse.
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

struct PulseRhythm {
  double period;  ///< in samples
  Values beats;   ///< a position in each beat, all at the same phase
  double evidence;
};

// Two things tell a pulse from noise and movement: it is periodic, and its derivative is skewed. A tester's sine
// has only the first, and an irregular heart only the second. Each is scored by about how many standard errors it
// lies from what noise would give.
PulseRhythm rhythm_of(Samples slopes, const LightPair& light) {
  // The autocorrelation above which a wave counts as periodic. Irregular beats may correlate by chance, so it takes
  // more to overrule a count of upstrokes, and most if the two disagree.
  constexpr double least_correlation = 0.45;
  constexpr double to_refine_count = 0.7;
  constexpr double to_contradict_count = 0.85;
  constexpr double least_skewness = 0.7;   // below this, upstrokes are too indistinct to count
  constexpr double same_period = 0.1;      // relative; between the filtered and the unfiltered wave
  constexpr double count_tolerance = 0.2;  // relative; between the autocorrelation and the count
  const double time = usable_time(light);
  const double skewness = skewness_of(slopes.values, time / slopes.step);
  if (skewness < 0) std::ranges::transform(slopes.values, slopes.values.begin(), std::negate{});
  Periodicity found = periodicity_of(slopes.values, light.unusable, slopes.step);
  // The high-pass filter distorts the ends of a slow pulse, so where there is no drift the unfiltered wave
  // correlates better.
  const Periodicity plain =
      periodicity_of(slopes_of(light.infrared, light.unusable, 0), light.unusable, slopes.step);
  if (plain.autocorrelation > found.autocorrelation &&
      std::abs(plain.period - found.period) < same_period * found.period) {
    found = plain;
  }
  if (found.period * slopes.step < 1 / fastest && found.autocorrelation > least_correlation) {
    throw NoReading("what repeats is faster than a pulse, as hum is");
  }
  const double periodicity_score =
      std::atanh(std::min(found.autocorrelation, 0.999)) * std::sqrt(highest_corner * found.overlap * slopes.step);
  const double skewness_score = 1.25 * std::min(std::abs(skewness), 1.6) * std::sqrt(time);

  PulseRhythm rhythm{0, std::abs(skewness) > least_skewness ? upstrokes_of(slopes) : Values{},
                     periodicity_score + skewness_score};
  rhythm.period = mean_interval(rhythm.beats, light);
  const bool agree = std::abs(found.period - rhythm.period) < count_tolerance * rhythm.period;
  if (found.autocorrelation > (rhythm.period == 0 ? least_correlation
                               : agree            ? to_refine_count
                                                  : to_contradict_count)) {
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

// Returns, for each sample, the sum of the samples at the same phase in the two beats before it and the two after.
Values neighbours_of(const Values& wave, const Values& beats) {
  Values sum(wave.size());
  for (std::size_t i = 0, own = 0; i < wave.size(); ++i) {
    const auto position = static_cast<double>(i);
    while (own + 1 < beats.size() && 2 * position > beats[own] + beats[own + 1]) ++own;
    for (std::size_t other = std::max<std::size_t>(own, 2) - 2; other <= own + 2 && other < beats.size(); ++other) {
      const long like = std::lround(position + beats[other] - beats[own]);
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
  // Changes over the duration of an upstroke reveal steps. Once those are gone, changes over a longer span reveal
  // the sway of a moving finger.
  for (const Samples* wave : waves) mark_excursions(mark_spikes(*wave, spikes), 0.1, 2.5, light.unusable);
  for (Samples* wave : waves) {
    interpolate_across(wave->values, spikes);
    bridge(wave->values, light.unusable);
  }
  for (const Samples* wave : waves) mark_excursions(running_median(*wave, 0.08), 0.4, 2, light.unusable);
  for (Samples* wave : waves) bridge(wave->values, light.unusable);
  return light;
}

LightPulse pulse_in(const LightPair& light) {
  constexpr double least_time = 1.5;        // s; two fifths of the window must be usable too
  constexpr double least_significance = 4;  // standard errors by which the ratio must exceed zero
  const double time = usable_time(light);
  if (time < least_time || 5 * std::ranges::count(light.unusable, false) < 2 * std::ssize(light.unusable)) {
    throw NoReading("too little is left between gaps and disturbances");
  }
  Values red = slopes_of(light.red, light.unusable, slowest);
  Values infrared = slopes_of(light.infrared, light.unusable, slowest);
  if (std::sqrt(std::min(dot(red, red), dot(infrared, infrared))) < least_light_swing) {
    throw NoReading("the light does not pulsate");
  }
  const PulseRhythm rhythm = rhythm_of({0, light.red.step, combined(red, infrared)}, light);
  const double rate = 1 / (rhythm.period * light.red.step);

  // Both colours are projected on a reference made of the neighbouring beats, as on an instrumental variable. It
  // holds neither their noise nor a movement that they share, so those do not bias the ratio.
  red = slopes_of(light.red, light.unusable, 0.7 * rate);
  infrared = slopes_of(light.infrared, light.unusable, 0.7 * rate);
  const Values reference = neighbours_of(infrared, rhythm.beats);
  const double ratio = dot(red, reference) / dot(infrared, reference);
  for (std::size_t i = 0; i < red.size(); ++i) red[i] -= ratio * infrared[i];
  const double uncertainty =
      std::sqrt(dot(red, red) * dot(reference, reference) / (2 * highest_corner * time)) / dot(infrared, reference);
  if (!std::isfinite(ratio) || uncertainty < 0 || ratio <= least_significance * uncertainty) {
    throw NoReading("the red and the infrared wave do not share a pulse");
  }
  return {ratio, uncertainty, rate, 2 * usual_peak(in_pulse_band(light.infrared)),
          rhythm.evidence >= confident_evidence};
}

}  // namespace sensim
