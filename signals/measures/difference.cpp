#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/trajectory.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

void show_difference(const Waveform& wave, const Waveform& wanted, Measured& measured) {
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

void compute_exact_difference(const MeasureInput& input, Measured& measured) {
  const Trajectory& wave = *input.trajectory("of");
  const Trajectory& wanted = *input.trajectory("against");
  const std::vector<WavePiece> pieces = difference_of(wave, wanted);
  if (pieces.empty()) throw NoReading("the two waves have no time in common");
  const Trajectory difference{pieces, wave.final_value - wanted.final_value};
  const RunningMoments moments = difference.moments();
  const Waveform outline = difference.outline();
  const auto [least, most] = std::ranges::minmax(outline.values);
  measured.values = {std::hypot(moments.mean, std::sqrt(moments.variance)), std::max(std::abs(least), most),
                     moments.mean};
  if (!input.wants_details) return;
  Waveform shown{.times = outline.times};
  Waveform behind = shown;
  for (std::size_t i = 0; i < outline.times.size(); ++i) {
    // The first of two points at one time is the value before a jump.
    const bool is_before_jump = i + 1 < outline.times.size() && outline.times[i + 1] == outline.times[i];
    behind.values.push_back(
        wanted.at(is_before_jump ? std::nextafter(outline.times[i], -HUGE_VAL) : outline.times[i]));
    shown.values.push_back(behind.values[i] + outline.values[i]);
  }
  show_difference(shown, behind, measured);
}

void compute_difference(const MeasureInput& input, Measured& measured) {
  if (!input.trajectories.empty()) return compute_exact_difference(input, measured);
  const auto [wave, wanted] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  const ErrorStatistics errors = error_statistics(wave.values, wanted.values);
  measured.values = {errors.rms, errors.largest, errors.mean};
  if (input.wants_details) show_difference(wave, wanted, measured);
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
