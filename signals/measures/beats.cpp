#include <fmt/core.h>

#include <algorithm>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/measures/pulse.hpp"

namespace sensim {
namespace {

void compute_beats(const MeasureInput& input, Measured& measured) {
  constexpr double least_coverage = 0.5;  // below this, the results describe a minority of the record
  const Waveform& wave = input.waveforms.at("of");
  const Beats found = beats_of(wave, input, measured);
  std::vector<double> starts, systolic, diastolic, means, rates, durations;
  for (const Beat& beat : found.accepted()) {
    starts.push_back(beat.start);
    systolic.push_back(beat.systolic);
    diastolic.push_back(beat.diastolic);
    means.push_back(beat.mean);
    rates.push_back(1 / beat.duration());
    durations.push_back(beat.duration());
  }
  if (input.wants_details) {
    measured.table = {
        {{"t", "s"}, starts},       {{"systolic", like_of}, systolic}, {{"diastolic", like_of}, diastolic},
        {{"mean", like_of}, means}, {{"rate", "bpm"}, rates},          {{"interval", "s"}, durations}};
    measured.panels = {beats_panel(wave, found, {"pulse", like_of})};
  }
  require_a_pulse(found, "of");
  if (input.wants_details) {
    measured.panels.push_back({{"time", "s"}, {"rate", "bpm"}, {{"rate", starts, rates, Series::Style::points}}});
  }

  const auto count = static_cast<double>(starts.size());
  const double interval = mean_of(durations);
  const Levels levels = levels_of(found.accepted());
  measured.values = {levels.systolic, levels.diastolic,
                     levels.mean,     1 / interval,
                     count,           static_cast<double>(found.all.size()) - count};
  // Up to one beat at each end of the record is incomplete, and is not held against it.
  const double coverage = (count + 2) * interval / (wave.times.back() - wave.times.front());
  if (coverage < least_coverage) {
    measured.warnings.push_back(fmt::format("the accepted beats fill only {:.3g} s of {:.3g} s", count * interval,
                                            wave.times.back() - wave.times.front()) +
                                (found.flaws().empty() ? "" : "; rejected: " + found.flaws()));
  }
}

}  // namespace

MeasureType beats_measure() {
  return {
      "beats",
      "Systolic, diastolic and mean level and the rate of a pulse wave, over the beats that are no artefacts.",
      {{"of", MeasureKey::Kind::waveform, "an arterial pressure or a photoplethysmogram"}, upstroke_key()},
      {{"systolic", like_of}, {"diastolic", like_of}, {"mean", like_of}, {"rate", "bpm"}, {"count"}, {"rejected"}},
      compute_beats};
}

}  // namespace sensim
