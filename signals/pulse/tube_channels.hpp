// Two waves as one aortic wave through two arteries, each a uniform tube without loss that ends in a Windkessel.
#pragma once

#include <array>
#include <vector>

#include "signals/dsp/filters.hpp"
#include "signals/pulse/beats.hpp"

namespace sensim {

/// With g = (reflection + s time_constant sharp_reflection)/(1 + s time_constant), the far end has (1 + g)/(exp(s
/// transit) + g exp(-s transit)) of the pressure at the near end.
struct Tube {
  double transit;
  double reflection;
  double time_constant;
  double sharp_reflection = 0;
};

/// Two waves seldom fix eight numbers, and the tubes that fit best are often far out. These are drawn from all that
/// fit, in proportion to how well they do.
struct TubeChannels {
  std::vector<std::array<Tube, 2>> draws;
  /// The RMS of the noise on each averaged beat that would explain the best draw's disagreement.
  double misfit = 0;
  double time_spread = 0;  ///< the RMS scatter over the draws of the time by which the aortic wave leads
  double spread = 0;       ///< the RMS scatter of the aortic beat over the draws
  double pulse = 0;        ///< the RMS of that beat about its mean
};

/// `beats` are good in both waves, and the feet of the second wave come `delay` after those of the first.
TubeChannels identify_tubes(const std::array<Samples, 2>& waves, const std::vector<Beat>& beats, double period,
                            double delay);

/// The mean over the draws, with the mean level of the first wave. `period` serves to carry the waves on beyond
/// their ends, on which the input's own ends depend.
Samples input_of(const TubeChannels& channels, const std::array<Samples, 2>& waves, double period);

}  // namespace sensim
