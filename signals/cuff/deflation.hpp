// Where, in a raw trace of its pressure, a cuff is let down.
#pragma once

#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

inline constexpr double mm_hg = 133.322387415;

/// A cuff's pressure at even, short steps, with gaps bridged and spikes taken out.
struct CuffTrace {
  Samples samples;
  double resolution;                            ///< the step of its converter, where that shows
  std::vector<std::pair<double, double>> gaps;  ///< the times between which too many samples are missing

  bool has_gap(double from, double to) const;
};

/// Throws `NoReading` if the samples are too far apart to show a pulse.
CuffTrace cuff_trace(const Waveform& wave);

/// From the end of an inflation to the dump, the next inflation or the end of the trace.
struct Deflation {
  double start;
  double end;
  double top;  ///< a pressure, as is `bottom`
  double bottom;
};

/// In order of time. Throws `NoReading` if there is none.
std::vector<Deflation> find_deflations(const Samples& pressure);

Samples part_of(const Samples& samples, const Deflation& deflation);

}  // namespace sensim
