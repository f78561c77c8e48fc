// Detects the upstrokes of a pulse wave that points up. Artefacts among them are rejected in beat_flaws.hpp.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// A stretch over which the slope is above its running median. The positions are sample indices.
struct Rise {
  std::size_t first;
  std::size_t steepest;
  std::size_t last;
  double strength;    ///< the geometric mean of its height and its slope
  std::size_t onset;  ///< `first`, or that of a weaker rise which this one continues, as a reflection does
};

/// Returns the rises that start a beat, in order, without dicrotic and reflected waves. `smooth` must be low-pass
/// filtered at about 10 Hz or below.
std::vector<Rise> find_upstrokes(const Samples& smooth);

/// Returns the median, over windows of 2 s, of the steepest rise divided by the steepest fall. It is above 1 for an
/// upright pulse.
double rise_over_fall(const Samples& smooth);

}  // namespace sensim
