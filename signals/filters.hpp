// Even samples, and filters on them that shift nothing in time.
#pragma once

#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

struct Samples {
  double start = 0;  ///< in seconds, as is `step`
  double step = 1;
  std::vector<double> values;

  /// `place` may lie between two samples.
  double time(double place) const { return start + place * step; }
  std::vector<double> times() const;
  /// How many steps come nearest to a duration; at least one.
  std::size_t steps_in(double duration) const;
};

/// At the wave's usual step, or at `shortest_step` if that is longer. Samples that are dropped are averaged in.
Samples sampled_evenly(const Waveform& wave, double shortest_step = 0);

/// A second-order Butterworth filter run forwards and backwards, so its gain at `corner` (in Hz) is a half. A
/// straight line passes unchanged, up to its ends. A corner beyond what the samples can hold changes nothing.
Samples low_passed(Samples samples, double corner);
/// What `low_passed` takes away.
Samples high_passed(Samples samples, double corner);

/// The median over a centred window of this duration, which narrows towards the ends.
Samples running_median(Samples samples, double duration);

}  // namespace sensim
