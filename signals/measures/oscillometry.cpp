#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/cuff/reading.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;
using Style = Series::Style;

// The default ratios are the middles of the ranges for the upper arm in docs/cuff_monitor.md.
constexpr CuffRatios arm{0.55, 0.75};

enum class Class : std::uint8_t { normal, low, high };

Class class_of(const CuffReading& reading) {
  if (reading.systolic > 140 * mm_hg || reading.diastolic > 90 * mm_hg) return Class::high;
  return reading.systolic < 90 * mm_hg || reading.diastolic < 50 * mm_hg ? Class::low : Class::normal;
}

Series line_of(const std::string& name, const Samples& samples, Style style, std::size_t stretches) {
  Series series{name, {}, {}, style};
  for (std::size_t i = 0; i < samples.values.size(); ++i) {
    series.add(samples.time(static_cast<double>(i)), samples.values[i]);
  }
  series.thin(stretches);
  return series;
}

void show_beats(const CuffReading& reading, Measured& measured) {
  const MeasureResult time{"t", "s"};
  const MeasureResult pressure{"cuff", "mmHg"};
  const MeasureResult amplitude{"amplitude", "mmHg"};
  measured.table = {{time}, {pressure}, {amplitude}, {{"envelope", "mmHg"}}, {{"beat", "", {"good", "disturbed"}}}};
  Series good{"beats", {}, {}, Style::points};
  Series disturbed{"disturbed", {}, {}, Style::points};
  for (const CuffBeat& beat : reading.oscillations.beats) {
    const std::vector<double> row{beat.time, beat.pressure, beat.amplitude,
                                  reading.envelope ? reading.envelope->at(beat.pressure) : NAN,
                                  beat.disturbed ? 1.0 : 0.0};
    for (std::size_t i = 0; i < row.size(); ++i) measured.table[i].values.push_back(row[i]);
    Series& points = beat.disturbed ? disturbed : good;
    points.x.push_back(beat.pressure);
    points.y.push_back(beat.amplitude);
  }
  measured.panels.push_back(
      {time, {"oscillation", "mmHg"}, {line_of("oscillation", reading.oscillations.wave, Style::line, 900)}});
  if (!reading.envelope) return;
  measured.panels.push_back(
      {pressure, amplitude, {{"envelope", reading.envelope->pressures, reading.envelope->amplitudes}, good}});
  if (!disturbed.x.empty()) measured.panels.back().series.push_back(disturbed);
}

void mark(const std::string& name, const std::vector<double>& pressures, const Envelope& envelope,
          Measured& measured) {
  if (measured.panels.empty()) return;
  Series marks{name, {}, {}, Style::limit};
  for (const double pressure : pressures) {
    marks.x.insert(marks.x.end(), {pressure, pressure, pressure});
    marks.y.insert(marks.y.end(), {0, envelope.at(pressure), NAN});
  }
  measured.panels.back().series.push_back(marks);
}

// Returns the reading of the last deflation that gives one. If none does, throws the refusal of the deepest.
CuffReading read_trace(const MeasureInput& input, const CuffRatios& ratios, Measured& measured) {
  const CuffTrace trace = cuff_trace(input.waveforms.at("of"));
  if (input.wants_details) {
    measured.panels = {{{"t", "s"}, {"cuff", "mmHg"}, {line_of("trace", trace.samples, Style::backdrop, 300)}}};
  }
  std::optional<CuffTrace> channel;
  if (input.waveforms.contains("oscillation")) channel = cuff_trace(input.waveforms.at("oscillation"));
  std::vector<CuffReading> readings;
  for (const Deflation& deflation : find_deflations(trace.samples)) {
    readings.push_back(read_deflation(deflation, trace, channel, ratios));
  }
  const CuffReading& reading = *std::ranges::max_element(readings, {}, [](const CuffReading& each) {
    const bool holds = each.refusal.empty();
    return std::pair(holds, holds ? each.deflation.start : each.deflation.top - each.deflation.bottom);
  });
  if (input.wants_details) {
    measured.panels[0].series.push_back(
        line_of("deflation", part_of(trace.samples, reading.deflation), Style::line, 400));
    show_beats(reading, measured);
  }
  if (!reading.refusal.empty()) throw NoReading(reading.refusal);
  measured.warnings = reading.warnings;
  if (readings.size() > 1) {
    measured.warnings.push_back(fmt::format(
        "of {} deflations, this is the one from {:.1f} to {:.1f} s; 'after' and 'before' choose another",
        readings.size(), reading.deflation.start, reading.deflation.end));
  }
  return reading;
}

void compute_reading(const MeasureInput& input, Measured& measured) {
  const CuffReading reading =
      read_trace(input, {input.numbers.at("systolic_ratio"), input.numbers.at("diastolic_ratio")}, measured);
  measured.values = {reading.systolic, reading.diastolic, reading.mean, reading.rate,
                     static_cast<double>(class_of(reading))};
  mark("reading", {reading.diastolic, reading.mean, reading.systolic}, reading.envelope.value(), measured);
}

void compute_ratios(const MeasureInput& input, Measured& measured) {
  const CuffReading reading = read_trace(input, arm, measured);
  const Envelope& envelope = reading.envelope.value();
  const auto ratio_at = [&](const std::string& key, double low, double high) -> double {
    const double reference = input.numbers.at(key);
    if (reference > low && reference < high) return envelope.at(reference) / envelope.largest();
    measured.warnings.push_back(
        fmt::format("no ratio gives a {} pressure of {:.4g} mmHg: that side of the envelope "
                    "spans {:.0f} to {:.0f} mmHg",
                    key, reference / mm_hg, low / mm_hg, high / mm_hg));
    return NAN;
  };
  measured.values = {ratio_at("systolic", reading.mean, envelope.pressures.back()),
                     ratio_at("diastolic", envelope.pressures.front(), reading.mean)};
  mark("reference", {input.numbers.at("diastolic"), input.numbers.at("systolic")}, envelope, measured);
}

std::vector<MeasureKey> keys_with(const MeasureKey& systolic, const MeasureKey& diastolic) {
  return {{"of", Kind::waveform, "the pressure in the cuff", "mmHg"},
          {"oscillation", Kind::waveform, "a separate channel of the oscillations", "mmHg", optional_key},
          systolic,
          diastolic};
}

}  // namespace

MeasureType oscillometry_measure() {
  return {"oscillometry",
          "Blood pressure from the oscillations of a deflating cuff. It is for research, not for diagnosis.",
          keys_with({"systolic_ratio", Kind::fraction, "the share of the largest amplitude at systolic pressure",
                     "", fmt::format("{}", arm.systolic)},
                    {"diastolic_ratio", Kind::fraction, "the share at diastolic pressure", "",
                     fmt::format("{}", arm.diastolic)}),
          {{"systolic", "mmHg"},
           {"diastolic", "mmHg"},
           {"mean", "mmHg"},
           {"rate", "bpm"},
           {"class", "", {"normal", "low", "high"}}},
          compute_reading};
}

MeasureType oscillometry_ratios_measure() {
  return {"oscillometry_ratios",
          "The ratios with which oscillometry would have met a reference reading.",
          keys_with({"systolic", Kind::positive, "the reference's systolic pressure", "mmHg"},
                    {"diastolic", Kind::positive, "the reference's diastolic pressure", "mmHg"}),
          {{"systolic_ratio", ""}, {"diastolic_ratio", ""}},
          compute_ratios};
}

}  // namespace sensim
