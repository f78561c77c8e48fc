// Locates the foot of each upstroke by the intersecting tangent method. The pulse points up, and times are in
// seconds.
#pragma once

#include <vector>

#include "signals/pulse/upstrokes.hpp"

namespace sensim {

struct Foot {
  double time;      ///< where the tangent meets the level of the trough
  double level;     ///< of the trough
  double steepest;  ///< the time at which the tangent touches
  double low_foot;  ///< the time of the foot by a tangent to the lowest eighth of the upstroke
};

/// A reflected wave that joins an upstroke makes it steep a second time, and a tangent there would put the foot
/// late. Returns the fraction of their height that the upstrokes climb before that, or 1 if there is none.
double fraction_before_reflection(const Samples& samples, const std::vector<Rise>& upstrokes);

/// Returns one foot for each upstroke, from the steepest tangent within the lowest `fraction` of its height.
std::vector<Foot> feet_of(const Samples& samples, const std::vector<Rise>& upstrokes, double fraction = 1);

}  // namespace sensim
