#include <cmath>

#include "signals/agreement.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

void compute_difference(const MeasureInput& input, Measured& measured) {
  const auto [wave, wanted] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  const Errors errors = errors_of(wave.values, wanted.values);
  measured.values = {errors.rms, errors.largest, errors.mean};
  if (!input.wants_details) return;
  std::vector<double> off = wave.values;
  for (std::size_t i = 0; i < off.size(); ++i) off[i] -= wanted.values[i];
  const MeasureResult time{"time", "s"};
  measured.table = {{{"t", "s"}, wave.times}, {{"difference", difference_like_of}, off}};
  measured.panels = {
      {time,
       {"", like_of},
       {{"against", wave.times, wanted.values, Series::Style::backdrop}, {"of", wave.times, wave.values}}},
      {time, {"difference", difference_like_of}, {{"difference", wave.times, off}}}};
}

void compute_lag(const MeasureInput& input, Measured& measured) {
  const auto [wave, cause] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  measured.values = {lag_of(cause, wave, true)};
  if (std::isnan(measured.values[0])) throw NoReading("one of the waves is level, or has too few samples");
}

}  // namespace

MeasureType difference_measure() {
  return {"difference",
          "One wave less another, over the samples of the first.",
          {{"of", Kind::waveform, "the wave that is judged"},
           {"against", Kind::waveform_like_of, "the wave that it should equal"}},
          {{"rms", difference_like_of}, {"largest", difference_like_of}, {"mean", difference_like_of}},
          compute_difference};
}

MeasureType lag_measure() {
  return {"lag",
          "How much later one wave is than another of the same shape.",
          {{"of", Kind::waveform, "the later wave"}, {"against", Kind::waveform, "the earlier"}},
          {{"", "s"}},
          compute_lag};
}

}  // namespace sensim
