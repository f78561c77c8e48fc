// Uniformly sampled signals, resampling, and zero-phase filters. Times are in seconds and frequencies in Hz. The
// functions assume that there are samples, and that none is NaN.
#pragma once

#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// A uniformly sampled signal. A position is an index into `values`, and may be fractional.
struct Samples {
  double start = 0;  ///< in seconds, as is `step`
  double step = 1;
  std::vector<double> values;

  /// Returns the time at a position.
  double time(double position) const { return start + position * step; }
  std::vector<double> times() const;
  /// Converts a duration to the nearest whole number of steps, at least one.
  std::size_t steps_in(double duration) const;
  /// Returns the index of the sample nearest to a time.
  std::size_t nearest(double when) const;
  /// Interpolates by a cubic Hermite spline, and holds the end values outside the time span.
  double at(double when) const;
};

/// An extremum located between samples.
struct Vertex {
  double position;
  double value;
};

/// Parabolic peak interpolation through the sample at `position` and its two neighbours. Returns the sample itself
/// if it is not a local extremum.
Vertex vertex_of(std::size_t position, double before, double value, double after);

/// Returns the median sampling interval, ignoring repeated times.
double median_step(const Waveform& wave);

/// Resamples linearly at the median step, or at `shortest_step` if that is longer. When it downsamples, it averages
/// over each new step.
Samples sampled_evenly(const Waveform& wave, double shortest_step = 0);
/// Resamples at about `step`. It upsamples by cubic interpolation, and downsamples as `sampled_evenly` does.
Samples sampled_smoothly(const Waveform& wave, double step);

/// A second-order Butterworth filter run forwards and backwards, so its gain at `corner` is a half. A straight line
/// passes unchanged, even at the ends. A corner near or above the Nyquist frequency changes nothing.
Samples low_passed(Samples samples, double corner);
/// Returns the signal minus its `low_passed` version.
Samples high_passed(Samples samples, double corner);

/// Convolves with a Gaussian whose standard deviation is `deviation` seconds. The kernel is truncated symmetrically
/// near the ends. It does not ring at a step.
Samples gaussian_smoothed(Samples samples, double deviation);

/// The median over a centred window of this duration, which narrows towards the ends.
Samples running_median(Samples samples, double duration);

}  // namespace sensim
