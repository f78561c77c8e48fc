// Blind identification by a tube-load model: two waves come from one aortic wave through two arteries, each a
// uniform lossless tube that ends in a Windkessel. Times are in seconds.
#pragma once

#include <array>
#include <vector>

#include "signals/dsp/filters.hpp"
#include "signals/pulse/beats.hpp"

namespace sensim {

/// The load reflects g(s) = (reflection + s time_constant high_frequency_reflection)/(1 + s time_constant). Distal
/// over proximal pressure is then (1 + g)/(exp(s transit) + g exp(-s transit)).
struct Tube {
  double transit;
  double reflection;
  double time_constant;
  double high_frequency_reflection = 0;
};

/// Two waves seldom determine the eight parameters, and the best fit is often far from the truth. So the result is
/// a set of draws from their posterior distribution.
struct TubeChannels {
  std::vector<std::array<Tube, 2>> draws;
  /// The RMS of the noise on each averaged beat that would explain the best draw's disagreement.
  double misfit = 0;
  double time_spread = 0;  ///< the RMS scatter over the draws of the time by which the aortic wave leads
  double spread = 0;       ///< the RMS scatter of the aortic beat over the draws
  double pulse = 0;        ///< the RMS of that beat about its mean
};

/// The waves must have the same sample times. `beats` are those accepted in both, and must not be empty. The feet
/// of the second wave come `delay` after those of the first. The random seed is fixed, so results repeat.
TubeChannels identify_tubes(const std::array<Samples, 2>& waves, const std::vector<Beat>& beats, double period,
                            double delay);

/// Returns the aortic wave averaged over the draws, with the mean level of the first wave. Its ends depend on
/// samples beyond the record, for which the waves are extended with `period`.
Samples input_of(const TubeChannels& channels, const std::array<Samples, 2>& waves, double period);

}  // namespace sensim
