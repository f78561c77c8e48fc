#include "signals/cuff/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"

namespace sensim {
namespace {

// The limits on quality in this file are empirical. Tighter ones refuse more usable traces, and looser ones let
// more readings of noise or movement through.
constexpr double least_amplitude = 0.05 * mm_hg;
constexpr double highest_pressure = 300 * mm_hg;
constexpr const char* buried = "no pulse stands out from noise or movement: the oscillations are not alike";

// The signal quality of the beats where the envelope is above half its peak. All but `rate` and `beats` are
// fractions.
struct Quality {
  double rate = 0;
  double irregularity = 0;     ///< the mean change from one interval to the next
  double misfit = 0;           ///< the median misfit of their shapes, over the largest amplitude
  double scatter = 0;          ///< the RMS residual of their amplitudes about the envelope, likewise
  double scatter_outside = 0;  ///< the median residual of the other beats, likewise
  double disturbed = 0;
  double beats = 0;

  bool is_irregular() const {
    constexpr double least_irregularity = 0.12;
    // Noise also jitters the upstrokes, so the beats must be clean enough for it not to be the cause.
    constexpr double most_misfit = 0.15;
    return irregularity > least_irregularity && irregularity > 2 * misfit && misfit < most_misfit;
  }
  bool is_buried() const {
    constexpr double noisy_misfit = 0.12;  // above this, noise or movement distorts the beats
    return misfit > noisy_misfit;
  }
};

Quality quality_of(const Oscillations& oscillations, const Envelope& envelope) {
  // The envelope does not follow a lone outlier, so its residual is capped.
  constexpr double outlier_cap = 0.35;
  constexpr double longest_interval = 1.7;  // in periods; a longer one spans a missed beat
  const double low = envelope.below(0.5).value_or(-HUGE_VAL);
  const double high = envelope.above(0.5).value_or(HUGE_VAL);
  std::vector<double> intervals;
  std::vector<double> changes;
  std::vector<double> misfits;
  std::vector<double> squares;
  std::vector<double> outside;
  const CuffBeat* last = nullptr;
  for (const CuffBeat& beat : oscillations.beats) {
    const double residual = std::abs(beat.amplitude - envelope.at(beat.pressure)) / envelope.largest();
    if (beat.pressure < low || beat.pressure > high) {
      outside.push_back(residual);
      continue;
    }
    misfits.push_back(beat.misfit / envelope.largest());
    if (beat.disturbed) {
      last = nullptr;
      continue;
    }
    squares.push_back(std::pow(std::min(residual, outlier_cap), 2));
    if (last != nullptr && beat.time - last->time < longest_interval * oscillations.period) {
      const double interval = beat.time - last->time;
      if (!intervals.empty()) changes.push_back(std::abs(interval - intervals.back()) / oscillations.period);
      intervals.push_back(interval);
    }
    last = &beat;
  }
  return {1 / (intervals.empty() ? oscillations.period : mean_of(intervals)),
          changes.empty() ? 0 : mean_of(changes),
          median(misfits),
          std::sqrt(mean_of(squares)),
          median(outside),
          1 - static_cast<double>(squares.size()) / static_cast<double>(misfits.size()),
          static_cast<double>(squares.size())};
}

void require_pulse(const Envelope& envelope, const Quality& quality, double resolution,
                   std::vector<std::string>& warnings) {
  constexpr double least_steps = 1.5;  // quantisation steps in the largest amplitude, for any reading
  constexpr double ample_steps = 4;    // the same, for a reading without a warning
  constexpr double most_misfit = 0.2;  // above this, the oscillations share no shape
  if (!(envelope.largest() > least_amplitude) || quality.beats == 0) {
    throw NoReading("no pulse shows during the deflation");
  }
  if (envelope.largest() < least_steps * resolution) {
    throw NoReading(fmt::format("no pulse shows above the trace's resolution of {:.2g} mmHg", resolution / mm_hg));
  }
  if (quality.misfit > most_misfit) throw NoReading(buried);
  if (envelope.largest() < ample_steps * resolution) {
    warnings.push_back(
        fmt::format("the trace's resolution of {:.2g} mmHg is coarse for oscillations of {:.2g} mmHg",
                    resolution / mm_hg, envelope.largest() / mm_hg));
  }
}

void require_steady(const Quality& quality, std::vector<std::string>& warnings) {
  // Scatter averages out over many beats, so the limit is on its standard error, up to a ceiling.
  constexpr double most_standard_error = 0.05;
  constexpr double most_scatter = 0.25;
  constexpr double notable_scatter = 0.12;  // above this, the reading gets a warning
  constexpr double burst_ratio = 10;        // of the scatter around the peak to that elsewhere
  constexpr double most_disturbed = 0.4;
  const std::string cause =
      quality.is_irregular()
          ? fmt::format("the pulse is irregular (its intervals change by {:.0f} %)", 100 * quality.irregularity)
          : "there is movement or noise";
  const std::string scatter =
      fmt::format("{}, and the amplitudes scatter by {:.0f} % of the largest", cause, 100 * quality.scatter);
  if (quality.scatter > std::min(most_standard_error * std::sqrt(quality.beats), most_scatter)) {
    throw NoReading(scatter);
  }
  // Noise would scatter the beats outside the peak too, and averages out. A burst of movement does neither.
  if (!quality.is_irregular() &&
      quality.scatter > std::max(notable_scatter, burst_ratio * quality.scatter_outside)) {
    throw NoReading(scatter);
  }
  if (quality.disturbed > most_disturbed) {
    throw NoReading(fmt::format("movement disturbs {:.0f} % of the beats", 100 * quality.disturbed));
  }
  if (quality.is_irregular() || quality.scatter > notable_scatter) {
    warnings.push_back(scatter);
  } else if (quality.is_buried()) {
    warnings.emplace_back("movement or noise distorts the beats");
  }
}

long count_between(const std::vector<CuffBeat>& beats, double low, double high) {
  return std::ranges::count_if(beats,
                               [&](const CuffBeat& beat) { return beat.pressure > low && beat.pressure < high; });
}

void find_pressures(const Envelope& envelope, const std::vector<CuffBeat>& kept, const Quality& quality,
                    const CuffRatios& ratios, CuffReading& reading) {
  const double systolic = envelope.above(ratios.systolic).value_or(HUGE_VAL);
  const double diastolic = envelope.below(ratios.diastolic).value_or(-HUGE_VAL);
  // Near an end of the envelope, one small beat or mere scatter could give a false crossing. So two beats must lie
  // beyond it, and the envelope must fall further by a margin.
  const double margin = 1 - 1.5 * quality.scatter;
  const bool rises = count_between(kept, systolic, HUGE_VAL) >= 2 && envelope.above(ratios.systolic * margin);
  const bool falls = count_between(kept, -HUGE_VAL, diastolic) >= 2 && envelope.below(ratios.diastolic * margin);
  const double first = envelope.amplitudes.back() / envelope.largest();
  const double last = envelope.amplitudes.front() / envelope.largest();
  if (!rises && !falls) {
    throw NoReading(fmt::format("the oscillations do not rise and fall between {:.0f} and {:.0f} mmHg",
                                envelope.pressures.back() / mm_hg, envelope.pressures.front() / mm_hg));
  }
  if (!rises) {
    throw NoReading(fmt::format(
        "the deflation starts too low: at {:.0f} mmHg the oscillations are already {:.0f} % of their largest",
        envelope.pressures.back() / mm_hg, 100 * first));
  }
  if (!falls) {
    throw NoReading(fmt::format(
        "the deflation ends too early: at {:.0f} mmHg the oscillations are still {:.0f} % of their largest",
        envelope.pressures.front() / mm_hg, 100 * last));
  }
  reading.systolic = systolic;
  reading.diastolic = diastolic;
  reading.mean = envelope.pressures[envelope.peak];
  if (reading.systolic > highest_pressure) {
    throw NoReading(fmt::format("{:.0f} mmHg is beyond the range of 300 mmHg; check the scale", systolic / mm_hg));
  }
}

// An artery gives an envelope with a single peak and gentle flanks. Movement often does not.
void require_single_peak(const Envelope& envelope, const std::vector<CuffBeat>& kept, const Quality& quality) {
  constexpr double second_peak = 0.7;         // of the largest amplitude
  constexpr double least_width = 14 * mm_hg;  // at 60 % of the peak
  constexpr double least_flanks = 9 * mm_hg;  // the width of both flanks together, from 40 to 80 %
  const double peak = envelope.pressures[envelope.peak];
  const double low = envelope.below(0.6).value_or(-HUGE_VAL);
  const double high = envelope.above(0.6).value_or(HUGE_VAL);
  std::vector<double> elsewhere;
  for (const CuffBeat& beat : kept) {
    if (beat.pressure >= low && beat.pressure <= high) continue;
    if (std::min(beat.amplitude, envelope.at(beat.pressure)) > second_peak * envelope.largest()) {
      elsewhere.push_back(beat.pressure);
    }
  }
  if (static_cast<double>(elsewhere.size()) >= std::max(4.0, quality.beats / 5)) {
    throw NoReading(fmt::format("the oscillations are large both at {:.0f} and at {:.0f} mmHg, as with movement",
                                peak / mm_hg, median(elsewhere) / mm_hg));
  }
  const auto width_at = [&](double ratio) {
    return envelope.above(ratio).value_or(HUGE_VAL) - envelope.below(ratio).value_or(-HUGE_VAL);
  };
  if (width_at(0.6) < least_width || width_at(0.4) - width_at(0.8) < least_flanks) {
    throw NoReading(fmt::format(
        "the oscillations near {:.0f} mmHg come and go too abruptly for a pulse, as with movement", peak / mm_hg));
  }
}

// A tremor can be as regular as a pulse, but the clean beats outside it then have a different rate.
void require_one_rate(const Envelope& envelope, const std::vector<CuffBeat>& kept, double rate) {
  // The beats compared lie on the flanks, between these fractions of the peak.
  constexpr double flank_bottom = 0.12;
  constexpr double flank_top = 0.5;
  constexpr double clean_misfit = 0.07;       // of the beat's own amplitude
  constexpr std::size_t least_intervals = 8;  // fewer do not establish a second rate
  const auto is_clear = [&](const CuffBeat& beat) {
    const double fraction = envelope.at(beat.pressure) / envelope.largest();
    return fraction > flank_bottom && fraction < flank_top && beat.misfit < clean_misfit * beat.amplitude;
  };
  std::vector<double> rates;
  for (std::size_t i = 1; i < kept.size(); ++i) {
    if (is_clear(kept[i - 1]) && is_clear(kept[i])) rates.push_back(1 / (kept[i].time - kept[i - 1].time));
  }
  if (rates.size() < least_intervals ||
      (quantile(rates, 0.75) > 0.8 * rate && quantile(rates, 0.25) < 1.25 * rate)) {
    return;
  }
  throw NoReading(
      fmt::format("the large oscillations come at {:.0f} bpm and the others at {:.0f} bpm, as with movement",
                  60 * rate, 60 * median(rates)));
}

void require_enough_beats(const std::vector<CuffBeat>& kept, const Quality& quality, CuffReading& reading) {
  // Fewer beats between the two pressures, or a wider gap as a fraction of the pulse pressure, give a warning.
  constexpr long ample_beats = 6;
  constexpr double notable_gap = 0.3;
  // Beyond these there is no reading.
  constexpr long least_beats = 4;
  constexpr double most_gap = 0.5;
  const auto count = count_between(kept, reading.diastolic, reading.systolic);
  const auto [low, high] = widest_gap(kept, reading.diastolic, reading.systolic);
  const double gap = (high - low) / std::max(reading.systolic - reading.diastolic, 40 * mm_hg);
  if (count >= ample_beats && gap < notable_gap) return;
  const bool moved = count_between(reading.oscillations.beats, low, high) > 0 ||
                     count_between(reading.oscillations.beats, reading.diastolic, reading.systolic) > count + 1;
  const std::string lack =
      count < ample_beats
          ? fmt::format("only {} good beats lie between systolic and diastolic", count)
          : fmt::format("no good beat lies between {:.0f} and {:.0f} mmHg", high / mm_hg, low / mm_hg);
  std::string why = lack;
  if (moved && !quality.is_irregular()) {
    why = "movement disturbs the beats: " + lack;
  } else if (!moved && count < ample_beats) {
    why = fmt::format("a pulse of {:.0f} bpm is too slow for this deflation: {}", 60 * reading.rate, lack);
  }
  if (count < least_beats || gap > most_gap) throw NoReading(why);
  reading.warnings.push_back(why);
}

std::vector<CuffBeat> undisturbed(std::vector<CuffBeat> beats) {
  std::erase_if(beats, [](const CuffBeat& beat) { return beat.disturbed; });
  return beats;
}

// Fits the envelope, marks beats far above it as disturbed, and fits it again without them.
Envelope envelope_without_outliers(std::vector<CuffBeat>& beats, double duration) {
  constexpr double outlier_excess = 0.7;  // of the largest amplitude
  for (int pass = 0;; ++pass) {
    const std::vector<CuffBeat> kept = undisturbed(beats);
    if (std::ranges::count_if(kept, [](const CuffBeat& beat) { return beat.amplitude > least_amplitude; }) < 3) {
      throw NoReading(fmt::format("no pulse, or too few beats, in a deflation of {:.1f} s", duration));
    }
    Envelope envelope = envelope_of(kept);
    const auto is_outlier = [&](const CuffBeat& beat) {
      return beat.amplitude > envelope.at(beat.pressure) + outlier_excess * envelope.largest();
    };
    if (pass == 3 || std::ranges::none_of(kept, is_outlier)) return envelope;
    for (CuffBeat& beat : beats) beat.disturbed = beat.disturbed || is_outlier(beat);
  }
}

// Too few beats or too much noise make the other checks fail too, so they are reported in preference.
std::optional<std::string> root_cause(const CuffReading& reading, const Quality& quality) {
  constexpr double most_fall_per_beat = 10 * mm_hg;  // a faster fall samples the envelope too coarsely
  if (!reading.envelope || quality.is_irregular()) return std::nullopt;
  const Deflation& deflation = reading.deflation;
  const double period = reading.oscillations.period;
  const double fall = (deflation.top - deflation.bottom) * period / (deflation.end - deflation.start);
  if (fall > most_fall_per_beat) {
    return fmt::format("a pulse of {:.0f} bpm is too slow for this deflation, which falls {:.0f} mmHg a beat",
                       60 / period, fall / mm_hg);
  }
  return quality.is_buried() ? std::optional<std::string>(buried) : std::nullopt;
}

}  // namespace

CuffReading read_deflation(const Deflation& deflation, const CuffTrace& pressure,
                           const std::optional<CuffTrace>& channel, const CuffRatios& ratios) {
  const Samples falling = part_of(pressure.samples, deflation);
  std::optional<Samples> pulses;
  if (channel) {
    pulses = falling;
    std::ranges::transform(falling.times(), pulses->values.begin(),
                           [&](double time) { return channel->samples.at(time); });
  }
  CuffReading reading{deflation, find_oscillations(falling, pulses)};
  const bool stepped = reading.oscillations.stepped;
  const auto is_missing = [&](const CuffBeat& beat) {
    const double reach = reading.oscillations.period / 2;
    return pressure.has_gap(beat.time - reach, beat.time + reach) ||
           (channel && channel->has_gap(beat.time - reach, beat.time + reach));
  };
  std::erase_if(reading.oscillations.beats, is_missing);
  Quality quality;
  try {
    const Envelope& envelope = reading.envelope.emplace(
        envelope_without_outliers(reading.oscillations.beats, deflation.end - deflation.start));
    const std::vector<CuffBeat> kept = undisturbed(reading.oscillations.beats);
    quality = quality_of(reading.oscillations, envelope);
    reading.rate = quality.rate;
    require_pulse(envelope, quality, channel && !stepped ? channel->resolution : pressure.resolution,
                  reading.warnings);
    require_steady(quality, reading.warnings);
    require_single_peak(envelope, kept, quality);
    if (!stepped) require_one_rate(envelope, kept, quality.rate);
    find_pressures(envelope, kept, quality, ratios, reading);
    require_enough_beats(kept, quality, reading);
    // A reading may carry one warning. With two it is refused.
    if (reading.warnings.size() > 1) {
      throw NoReading(fmt::format("{}; and {}", reading.warnings[0], reading.warnings[1]));
    }
    for (std::string& text : reading.warnings) text.insert(0, "the reading is less sure: ");
    if (channel && stepped) {
      reading.warnings.emplace_back("steps upset the 'oscillation' channel, so it is not used");
    }
  } catch (const NoReading& reason) {
    reading.refusal = root_cause(reading, quality).value_or(reason.what());
    reading.warnings.clear();
  }
  return reading;
}

}  // namespace sensim
