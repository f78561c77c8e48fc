// Finds the pulse that red and infrared photoplethysmograms share in a window of a few seconds, and its ratio of
// ratios R.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// Natural logarithms of the two intensities, at the same times.
struct LightPair {
  Samples red;
  Samples infrared;
  std::vector<bool> unusable;  ///< for each sample, whether it is in a gap, clipped or disturbed
};

struct LightPulse {
  double ratio;        ///< R: the red pulse in optical density over the infrared one
  double uncertainty;  ///< a rough standard error of the ratio
  double rate;         ///< in Hz
  double depth;        ///< the typical peak-to-peak swing of the infrared logarithm, about AC/DC
  bool is_confident;   ///< the evidence is strong enough that movement would hardly ever give it
};

/// Interpolates over spikes, marks steps and movements far faster than the pulse as unusable, and bridges all
/// unusable samples along the trend. Both colours lose the same samples, so the ratio of their pulses is kept.
LightPair without_disturbances(LightPair light);

/// `light` must come from `without_disturbances`. Throws `NoReading` if too little of it is usable, or if the
/// colours share no pulse of 30 to 300 bpm.
LightPulse pulse_in(const LightPair& light);

/// Band-pass filters from the lowest pulse rate to 5 Hz.
Samples in_pulse_band(const Samples& samples);

}  // namespace sensim
