#include "signals/cuff/reading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"

namespace sensim {
namespace {

constexpr double least_amplitude = 0.05 * mm_hg;
constexpr double highest_pressure = 300 * mm_hg;
constexpr const char* buried = "no pulse stands out from noise or movement: the oscillations are not alike";

// How the beats that make up the hump of the envelope behave. All but `rate` and `beats` are shares.
struct Quality {
  double rate = 0;
  double irregularity = 0;     ///< the mean change from one interval to the next
  double misfit = 0;           ///< of their shapes, against the largest amplitude
  double scatter = 0;          ///< of their amplitudes about the envelope, likewise
  double scatter_outside = 0;  ///< the usual one of the beats beyond the hump
  double disturbed = 0;
  double beats = 0;

  // Noise moves the upstrokes too.
  bool is_irregular() const { return irregularity > 0.12 && irregularity > 2 * misfit && misfit < 0.15; }
  bool is_buried() const { return misfit > 0.12; }
};

Quality quality_of(const Oscillations& oscillations, const Envelope& envelope) {
  const double low = envelope.below(0.5).value_or(-HUGE_VAL);
  const double high = envelope.above(0.5).value_or(HUGE_VAL);
  std::vector<double> intervals;
  std::vector<double> changes;
  std::vector<double> misfits;
  std::vector<double> squares;
  std::vector<double> outside;
  const CuffBeat* last = nullptr;
  for (const CuffBeat& beat : oscillations.beats) {
    const double off = std::abs(beat.amplitude - envelope.at(beat.pressure)) / envelope.largest();
    if (beat.pressure < low || beat.pressure > high) {
      outside.push_back(off);
      continue;
    }
    misfits.push_back(beat.misfit / envelope.largest());
    if (beat.disturbed) {
      last = nullptr;
      continue;
    }
    // The envelope does not follow a lone outlier, so that counts only so far.
    squares.push_back(std::pow(std::min(off, 0.35), 2));
    // A longer interval has lost a beat.
    if (last != nullptr && beat.time - last->time < 1.7 * oscillations.period) {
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
  if (!(envelope.largest() > least_amplitude) || quality.beats == 0) {
    throw NoReading("no pulse shows during the deflation");
  }
  if (envelope.largest() < 1.5 * resolution) {
    throw NoReading(fmt::format("no pulse shows above the trace's resolution of {:.2g} mmHg", resolution / mm_hg));
  }
  if (quality.misfit > 0.2) throw NoReading(buried);
  if (envelope.largest() < 4 * resolution) {
    warnings.push_back(
        fmt::format("the trace's resolution of {:.2g} mmHg is coarse for oscillations of {:.2g} mmHg",
                    resolution / mm_hg, envelope.largest() / mm_hg));
  }
}

void require_steady(const Quality& quality, std::vector<std::string>& warnings) {
  const std::string cause =
      quality.is_irregular()
          ? fmt::format("the pulse is irregular (its intervals change by {:.0f} %)", 100 * quality.irregularity)
          : "there is movement or noise";
  const std::string scatter =
      fmt::format("{}, and the amplitudes scatter by {:.0f} % of the largest", cause, 100 * quality.scatter);
  // Many beats make up for some scatter.
  if (quality.scatter > std::min(0.05 * std::sqrt(quality.beats), 0.25)) throw NoReading(scatter);
  // Noise would be everywhere, and so averages out; a spell of movement does not.
  if (!quality.is_irregular() && quality.scatter > std::max(0.12, 10 * quality.scatter_outside)) {
    throw NoReading(scatter);
  }
  if (quality.disturbed > 0.4) {
    throw NoReading(fmt::format("movement disturbs {:.0f} % of the beats", 100 * quality.disturbed));
  }
  if (quality.is_irregular() || quality.scatter > 0.12) {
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
  // Near an end, one small beat or mere scatter could feign a crossing.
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

// An artery gives one hump, with gentle sides.
void require_arterial_hump(const Envelope& envelope, const std::vector<CuffBeat>& kept, const Quality& quality) {
  const double peak = envelope.pressures[envelope.peak];
  const double low = envelope.below(0.6).value_or(-HUGE_VAL);
  const double high = envelope.above(0.6).value_or(HUGE_VAL);
  std::vector<double> elsewhere;
  for (const CuffBeat& beat : kept) {
    if (beat.pressure >= low && beat.pressure <= high) continue;
    if (std::min(beat.amplitude, envelope.at(beat.pressure)) > 0.7 * envelope.largest()) {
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
  if (width_at(0.6) < 14 * mm_hg || width_at(0.4) - width_at(0.8) < 9 * mm_hg) {
    throw NoReading(fmt::format(
        "the oscillations near {:.0f} mmHg come and go too abruptly for a pulse, as with movement", peak / mm_hg));
  }
}

// A tremor can be as regular as a pulse, but the clear beats outside it keep another rate.
void require_one_rate(const Envelope& envelope, const std::vector<CuffBeat>& kept, double rate) {
  const auto is_clear = [&](const CuffBeat& beat) {
    const double share = envelope.at(beat.pressure) / envelope.largest();
    return share > 0.12 && share < 0.5 && beat.misfit < 0.07 * beat.amplitude;
  };
  std::vector<double> rates;
  for (std::size_t i = 1; i < kept.size(); ++i) {
    if (is_clear(kept[i - 1]) && is_clear(kept[i])) rates.push_back(1 / (kept[i].time - kept[i - 1].time));
  }
  if (rates.size() < 8 || (quantile(rates, 0.75) > 0.8 * rate && quantile(rates, 0.25) < 1.25 * rate)) return;
  throw NoReading(
      fmt::format("the large oscillations come at {:.0f} bpm and the others at {:.0f} bpm, as with movement",
                  60 * rate, 60 * median(rates)));
}

void require_enough_beats(const std::vector<CuffBeat>& kept, const Quality& quality, CuffReading& reading) {
  const auto count = count_between(kept, reading.diastolic, reading.systolic);
  const auto [low, high] = widest_gap(kept, reading.diastolic, reading.systolic);
  const double gap = (high - low) / std::max(reading.systolic - reading.diastolic, 40 * mm_hg);
  if (count >= 6 && gap < 0.3) return;
  const bool moved = count_between(reading.oscillations.beats, low, high) > 0 ||
                     count_between(reading.oscillations.beats, reading.diastolic, reading.systolic) > count + 1;
  const std::string lack =
      count < 6 ? fmt::format("only {} good beats lie between systolic and diastolic", count)
                : fmt::format("no good beat lies between {:.0f} and {:.0f} mmHg", high / mm_hg, low / mm_hg);
  std::string why = lack;
  if (moved && !quality.is_irregular()) {
    why = "movement disturbs the beats: " + lack;
  } else if (!moved && count < 6) {
    why = fmt::format("a pulse of {:.0f} bpm is too slow for this deflation: {}", 60 * reading.rate, lack);
  }
  if (count < 4 || gap > 0.5) throw NoReading(why);
  reading.warnings.push_back(why);
}

std::vector<CuffBeat> undisturbed(std::vector<CuffBeat> beats) {
  std::erase_if(beats, [](const CuffBeat& beat) { return beat.disturbed; });
  return beats;
}

// Beats that tower over it are marked as disturbed, and it is made again without them.
Envelope settled_envelope(std::vector<CuffBeat>& beats, double duration) {
  for (int pass = 0;; ++pass) {
    const std::vector<CuffBeat> kept = undisturbed(beats);
    if (std::ranges::count_if(kept, [](const CuffBeat& beat) { return beat.amplitude > least_amplitude; }) < 3) {
      throw NoReading(fmt::format("no pulse, or too few beats, in a deflation of {:.1f} s", duration));
    }
    Envelope envelope = envelope_of(kept);
    const auto towers = [&](const CuffBeat& beat) {
      return beat.amplitude > envelope.at(beat.pressure) + 0.7 * envelope.largest();
    };
    if (pass == 3 || std::ranges::none_of(kept, towers)) return envelope;
    for (CuffBeat& beat : beats) beat.disturbed = beat.disturbed || towers(beat);
  }
}

// With too few beats or too much noise, whatever else is amiss follows from that.
std::optional<std::string> root_cause(const CuffReading& reading, const Quality& quality) {
  if (!reading.envelope || quality.is_irregular()) return std::nullopt;
  const Deflation& deflation = reading.deflation;
  const double period = reading.oscillations.period;
  const double fall = (deflation.top - deflation.bottom) * period / (deflation.end - deflation.start);
  if (fall > 10 * mm_hg) {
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
    const Envelope& envelope =
        reading.envelope.emplace(settled_envelope(reading.oscillations.beats, deflation.end - deflation.start));
    const std::vector<CuffBeat> kept = undisturbed(reading.oscillations.beats);
    quality = quality_of(reading.oscillations, envelope);
    reading.rate = quality.rate;
    require_pulse(envelope, quality, channel && !stepped ? channel->resolution : pressure.resolution,
                  reading.warnings);
    require_steady(quality, reading.warnings);
    require_arterial_hump(envelope, kept, quality);
    if (!stepped) require_one_rate(envelope, kept, quality.rate);
    find_pressures(envelope, kept, quality, ratios, reading);
    require_enough_beats(kept, quality, reading);
    // One doubt is passed on; two are too many.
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
