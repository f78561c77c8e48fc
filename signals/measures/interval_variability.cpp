#include <fmt/core.h>

#include <algorithm>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/measures/pulse.hpp"

namespace sensim {
namespace {

double sample_deviation(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  return standard_deviation(values) * std::sqrt(count / (count - 1));
}

void compute_interval_variability(const MeasureInput& input, Measured& measured) {
  constexpr double nn50 = 0.05;            // s, by the definition of pNN50
  constexpr double ectopic_change = 0.25;  // of the previous interval; a larger change suggests an ectopic beat
  const Waveform& wave = input.waveforms.at("of");
  const Beats found = beats_of(wave, input, measured);
  if (input.wants_details) measured.panels = {beats_panel(wave, found, {"pulse", like_of})};
  require_a_pulse(found, "of");

  std::vector<double> starts, intervals, earlier, later;
  Series tachogram{"interval", {}, {}, Series::Style::line_and_points};
  const Beat* before = nullptr;
  for (const Beat& beat : found.all) {
    if (!beat.accepted()) continue;
    if (before != nullptr && before->end == beat.start) {
      earlier.push_back(before->interval);
      later.push_back(beat.interval);
    } else if (before != nullptr) {
      tachogram.add(before->end, NAN);
    }
    starts.push_back(beat.start);
    intervals.push_back(beat.interval);
    tachogram.add(beat.start, beat.interval);
    before = &beat;
  }
  if (later.size() < 2) throw NoReading("it needs two pairs of accepted beats that follow one another");

  std::vector<double> changes, sums;
  double squares = 0;
  double large = 0;
  std::size_t abrupt = 0;
  for (std::size_t i = 0; i < later.size(); ++i) {
    changes.push_back(later[i] - earlier[i]);
    sums.push_back(later[i] + earlier[i]);
    squares += changes[i] * changes[i];
    large += std::abs(changes[i]) > nn50 ? 1 : 0;
    abrupt += std::abs(changes[i]) > ectopic_change * earlier[i] ? 1 : 0;
  }
  const auto pairs = static_cast<double>(later.size());
  measured.values = {mean_of(intervals),
                     sample_deviation(intervals),
                     std::sqrt(squares / pairs),
                     large / pairs,
                     sample_deviation(changes) / std::sqrt(2.0),
                     sample_deviation(sums) / std::sqrt(2.0),
                     static_cast<double>(intervals.size())};
  if (abrupt > 0) {
    measured.warnings.push_back(fmt::format(
        "{} of {} intervals differ from the one before by over 25 %, as with ectopic beats; they are counted",
        abrupt, intervals.size()));
  }
  if (!input.wants_details) return;
  measured.table = {{{"t", "s"}, starts}, {{"interval", "ms"}, intervals}};
  measured.panels = {
      {{"time", "s"}, {"interval", "ms"}, {tachogram}},
      {{"interval", "ms"}, {"next interval", "ms"}, {{"pairs", earlier, later, Series::Style::points}}}};
}

}  // namespace

MeasureType interval_variability_measure() {
  return {
      "interval_variability",
      "How the time from foot to foot varies, never across a rejected beat.",
      {{"of", MeasureKey::Kind::waveform, "a pulse wave"}, upstroke_key()},
      {{"mean", "ms"}, {"sdnn", "ms"}, {"rmssd", "ms"}, {"pnn50", "%"}, {"sd1", "ms"}, {"sd2", "ms"}, {"count"}},
      compute_interval_variability};
}

}  // namespace sensim
