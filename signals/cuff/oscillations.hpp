// Measures the oscillation of each beat during a deflation. Pressures are in Pa and times in seconds.
#pragma once

#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

struct CuffBeat {
  double time;       ///< of its upstroke
  double pressure;   ///< in the cuff, midway between trough and peak
  double amplitude;  ///< from trough to peak
  double misfit;     ///< the RMS difference between its shape and the median shape of its neighbours
  bool disturbed;    ///< it is an artefact, and is left out of the envelope
};

struct Oscillations {
  Samples wave;  ///< high-pass filtered to remove the deflation
  std::vector<CuffBeat> beats;
  double period = 0;     ///< of the pulse; 0 if none was found
  bool stepped = false;  ///< the cuff was let down in steps
};

/// `pressure` holds one deflation. The beats are taken from `channel`, a separate oscillation signal at the same
/// times, if there is one and the deflation is not stepped. Without a pulse there may be no beats.
Oscillations find_oscillations(const Samples& pressure, const std::optional<Samples>& channel);

}  // namespace sensim
