// Where the beats of a pulse wave rise. Whether they are beats at all is for beat_flaws.hpp.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// A stretch over which a wave climbs faster than it usually does. Places count samples.
struct Rise {
  std::size_t first;
  std::size_t steepest;
  std::size_t last;
  double strength;    ///< the geometric mean of its height and its slope
  std::size_t onset;  ///< `first`, or that of a weaker rise which this one carries on, as an echo does
};

/// The rises that start a beat, without dicrotic waves. `smooth` holds little above 10 Hz.
std::vector<Rise> find_upstrokes(const Samples& smooth);

/// The median over the wave of its steepest rise in a few seconds over its steepest fall.
double rise_over_fall(const Samples& smooth);

}  // namespace sensim
