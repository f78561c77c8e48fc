// Where the beats of a pulse wave rise. Whether they are beats at all is for beat_flaws.hpp.
#pragma once

#include <optional>
#include <vector>

#include "signals/filters.hpp"

namespace sensim {

/// A stretch over which a wave climbs faster than it usually does. Places count samples.
struct Rise {
  std::size_t first;
  std::size_t steepest;
  std::size_t last;
  double strength;  ///< the geometric mean of its height and its slope
};

/// The rises that start a beat, without dicrotic waves. `smooth` holds little above 10 Hz.
std::vector<Rise> find_upstrokes(const Samples& smooth);

/// The median over the wave of its steepest rise in a few seconds over its steepest fall.
double rise_over_fall(const Samples& smooth);

struct Foot {
  double time;
  double level;     ///< of the trough
  double steepest;  ///< a time
};

/// By intersecting tangents. The trough is not sought before `earliest`.
Foot foot_of(const Samples& samples, const Rise& rise, std::size_t earliest);

}  // namespace sensim
