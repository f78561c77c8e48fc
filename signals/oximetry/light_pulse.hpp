// The pulse that red and infrared light share, in a stretch of a few seconds.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// Natural logarithms of the two intensities, at the same times.
struct LightPair {
  Samples red;
  Samples infrared;
  std::vector<bool> unusable;  ///< for each sample, as in a gap
};

struct LightPulse {
  double ratio;        ///< of the red pulse in optical density to the infrared
  double uncertainty;  ///< a rough standard error of the ratio
  double rate;         ///< in Hz
  double depth;        ///< the usual swing of the infrared density
  bool is_firm;        ///< movement would hardly ever look as much like a pulse
};

/// Marks spikes, steps and what moves far faster than the pulse as unusable, and bridges all that is unusable along
/// the trend. Both colours lose the same samples, so the ratio of their pulses is kept.
LightPair without_disturbances(LightPair light);

/// Of light without disturbances. Throws `NoReading` where there is no pulse of 30 to 300 bpm that both colours
/// share.
LightPulse pulse_in(const LightPair& light);

/// The wave between the lowest pulse rate and 5 Hz.
Samples in_pulse_band(const Samples& samples);

}  // namespace sensim
