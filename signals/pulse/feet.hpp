// Where an upstroke starts, by intersecting tangents.
#pragma once

#include <vector>

#include "signals/pulse/upstrokes.hpp"

namespace sensim {

struct Foot {
  double time;
  double level;     ///< of the trough
  double steepest;  ///< a time
  double toe;       ///< the time that a tangent to the lowest part of the upstroke gives instead
};

/// An echo that joins an upstroke makes it steep a second time, and a tangent there would put the foot late. This
/// is the share of the upstrokes' height that they climb before that, or 1.
double share_before_echo(const Samples& samples, const std::vector<Rise>& upstrokes);

/// Each tangent is the steepest within the lowest `share` of its upstroke.
std::vector<Foot> feet_of(const Samples& samples, const std::vector<Rise>& upstrokes, double share = 1);

}  // namespace sensim
