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
  /// The place of the sample nearest to a time.
  std::size_t nearest(double when) const;
  /// The value on the cubic through the neighbouring samples, or that of the nearer end.
  double at(double when) const;
};

struct Vertex {
  double place;
  double value;
};

/// Of the parabola through the sample at `place` and its two neighbours; the sample itself unless it is their
/// extreme.
Vertex vertex_of(std::size_t place, double before, double value, double after);

/// The median of the steps that take time.
double usual_step(const Waveform& wave);

/// At the wave's usual step, or at `shortest_step` if that is longer. Samples that are dropped are averaged in.
Samples sampled_evenly(const Waveform& wave, double shortest_step = 0);
/// At about `step`, whether the wave's own is shorter or longer. Samples that are put in lie on cubics.
Samples sampled_smoothly(const Waveform& wave, double step);

/// A second-order Butterworth filter run forwards and backwards, so its gain at `corner` (in Hz) is a half. A
/// straight line passes unchanged, up to its ends. A corner beyond what the samples can hold changes nothing.
Samples low_passed(Samples samples, double corner);
/// What `low_passed` takes away.
Samples high_passed(Samples samples, double corner);

/// Under a Gaussian of this deviation in time, which narrows towards the ends. A step does not make it ring.
Samples blurred(Samples samples, double deviation);

/// The median over a centred window of this duration, which narrows towards the ends.
Samples running_median(Samples samples, double duration);

}  // namespace sensim
