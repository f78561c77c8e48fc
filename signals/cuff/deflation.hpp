// Finds the deflations in a raw trace of cuff pressure. Pressures are in Pa and times in seconds.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

inline constexpr double mm_hg = 133.322387415;  ///< in Pa

/// Cuff pressure resampled at about 250 Hz, with gaps interpolated and spikes removed.
struct CuffTrace {
  Samples samples;
  double resolution;                            ///< the quantisation step, or 0 where none shows
  std::vector<std::pair<double, double>> gaps;  ///< the start and end time of each gap

  /// Returns true if a gap overlaps this span of time.
  bool has_gap(double from, double to) const;
};

/// `wave` must be in SI. Throws `NoReading` if it is shorter than 3 s, is mostly gaps, or is sampled too slowly to
/// show a pulse.
CuffTrace cuff_trace(const Waveform& wave);

/// A deflation runs from the end of an inflation to the dump (the final rapid exhaust), the next inflation or the
/// end of the trace.
struct Deflation {
  double start;
  double end;
  double top;     ///< the pressure at `start`
  double bottom;  ///< the pressure at `end`
};

/// Returns every fall of at least 20 mmHg that lasts 3 s to 30 min, in order. Throws `NoReading` if there is none.
std::vector<Deflation> find_deflations(const Samples& pressure);

/// Returns the samples within a deflation.
Samples part_of(const Samples& samples, const Deflation& deflation);

}  // namespace sensim
