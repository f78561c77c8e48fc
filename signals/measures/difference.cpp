#include <fmt/core.h>

#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

void compute_difference(const MeasureInput& input, Measured& measured) {
  const auto [wave, wanted] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  const ErrorStatistics errors = error_statistics(wave.values, wanted.values);
  measured.values = {errors.rms, errors.largest, errors.mean};
  if (!input.wants_details) return;
  std::vector<double> error = wave.values;
  for (std::size_t i = 0; i < error.size(); ++i) error[i] -= wanted.values[i];
  const MeasureResult time{"time", "s"};
  measured.table = {{{"t", "s"}, wave.times}, {{"difference", difference_like_of}, error}};
  measured.panels = {
      {time,
       {"", like_of},
       {{"against", wave.times, wanted.values, Series::Style::backdrop}, {"of", wave.times, wave.values}}},
      {time, {"difference", difference_like_of}, {{"difference", wave.times, error}}}};
}

// Returns the correlation of the wave with its cause delayed by `lag`, where they overlap.
double correlation_at(double lag, const Waveform& wave, Waveform cause) {
  for (double& time : cause.times) time += lag;
  const auto [own, moved] = at_same_times(wave, cause);
  return calibrate(moved.values, own.values, true, true).gain * standard_deviation(moved.values) /
         standard_deviation(own.values);
}

void compute_lag(const MeasureInput& input, Measured& measured) {
  constexpr double search_limit = 0.33;           // of the window; `lag_of` searches no further than a third
  constexpr double same_shape_correlation = 0.7;  // below this, one wave explains under half the other's variance
  const auto [wave, cause] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  const double lag = lag_of(cause, wave, true);
  if (std::isnan(lag)) throw NoReading("one of the waves is level, or has too few samples");
  if (std::abs(lag) > search_limit * (wave.times.back() - wave.times.front())) {
    throw NoReading("the lag seems to be over a third of the window; lengthen that");
  }
  if (const double correlation = correlation_at(lag, wave, cause); !(correlation > same_shape_correlation)) {
    measured.warnings.push_back(
        fmt::format("the waves are not of one shape: at this lag their correlation is only {:.2f}", correlation));
  }
  measured.values = {lag};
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
