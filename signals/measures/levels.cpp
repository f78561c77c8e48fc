#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/trajectory.hpp"

namespace sensim {
namespace {

template <double (*level)(const Waveform&, const Trajectory*)>
MeasureType level_measure(const char* name, const char* description, const char* unit) {
  return {name,
          description,
          {{"of", MeasureKey::Kind::waveform, "the wave"}},
          {{"", unit}},
          [](const MeasureInput& input, Measured& measured) {
            measured.values = {level(input.waveforms.at("of"), input.trajectory("of"))};
          }};
}

double rms_about(Waveform wave, double level) {
  for (double& value : wave.values) value = (value - level) * (value - level);
  return std::sqrt(time_mean(wave));
}

double mean_level(const Waveform& wave, const Trajectory* exact) {
  return exact != nullptr ? exact->moments().mean : time_mean(wave);
}
double rms(const Waveform& wave, const Trajectory* exact) {
  if (exact == nullptr) return rms_about(wave, 0);
  const RunningMoments moments = exact->moments();
  return std::hypot(moments.mean, std::sqrt(moments.variance));
}
double deviation(const Waveform& wave, const Trajectory* exact) {
  return exact != nullptr ? std::sqrt(exact->moments().variance) : rms_about(wave, time_mean(wave));
}
double least(const Waveform& wave, const Trajectory* /*exact*/) { return std::ranges::min(wave.values); }
double greatest(const Waveform& wave, const Trajectory* /*exact*/) { return std::ranges::max(wave.values); }
double range(const Waveform& wave, const Trajectory* exact) { return greatest(wave, exact) - least(wave, exact); }
double last(const Waveform& wave, const Trajectory* /*exact*/) { return wave.values.back(); }

}  // namespace

MeasureType mean_measure() { return level_measure<mean_level>("mean", "The mean over time.", like_of); }
MeasureType rms_measure() {
  return level_measure<rms>("rms", "The root mean square over time.", difference_like_of);
}
MeasureType standard_deviation_measure() {
  return level_measure<deviation>("standard_deviation", "The root mean square about the mean.", difference_like_of);
}
MeasureType minimum_measure() { return level_measure<least>("minimum", "The least sample.", like_of); }
MeasureType maximum_measure() { return level_measure<greatest>("maximum", "The greatest sample.", like_of); }
MeasureType peak_to_peak_measure() {
  return level_measure<range>("peak_to_peak", "The greatest sample less the least.", difference_like_of);
}
MeasureType final_measure() { return level_measure<last>("final", "The value at the end of the window.", like_of); }

}  // namespace sensim
