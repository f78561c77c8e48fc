#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/measures/measures.hpp"
#include "signals/trajectory.hpp"

namespace sensim {
namespace {

void compute_crossing(const MeasureInput& input, Measured& measured) {
  const Waveform& wave = input.waveforms.at("of");
  const Trajectory* exact = input.trajectory("against");
  const Waveform watched =
      exact != nullptr ? input.waveforms.at("against") : at_same_times(input.waveforms.at("against"), wave).first;
  const std::vector<double>& y = watched.values;
  const double level = input.numbers.at("level");
  const bool rising = input.numbers.at("direction") == 0;
  const auto is_before_level = [&](double value) { return rising ? value < level : value > level; };
  if (!is_before_level(y[0])) throw NoReading("the wave under 'against' starts at or beyond the level");
  for (std::size_t i = 1; i < y.size(); ++i) {
    if (is_before_level(y[i])) continue;
    if (exact != nullptr) {
      const double time = exact->crossing(level, watched.times[i - 1], watched.times[i]);
      measured.values = {input.trajectory("of")->at(time), time};
      return;
    }
    const double time = std::lerp(watched.times[i - 1], watched.times[i], (level - y[i - 1]) / (y[i] - y[i - 1]));
    measured.values = {wave.at(time), time};
    return;
  }
  throw NoReading("the wave under 'against' never reaches the level");
}

}  // namespace

MeasureType crossing_measure() {
  using Kind = MeasureKey::Kind;
  return {"crossing",
          "The value of one wave when another first reaches a level.",
          {{"of", Kind::waveform, "the wave that is read"},
           {"against", Kind::waveform, "the wave that is watched"},
           {"level", Kind::number, "what that must reach", like_against},
           {"direction", Kind::choice, "from below, or from above", "", "rising", {"rising", "falling"}}},
          {{"value", like_of}, {"time", "s"}},
          compute_crossing};
}

}  // namespace sensim
