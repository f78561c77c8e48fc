// The size of each beat during a deflation.
#pragma once

#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

struct CuffBeat {
  double time;       ///< of its upstroke
  double pressure;   ///< in the cuff, half-way up
  double amplitude;  ///< from trough to peak
  double misfit;     ///< the root mean square of how its shape differs from its neighbours'
  bool disturbed;    ///< it differs too much to count
};

struct Oscillations {
  Samples wave;  ///< without the deflation
  std::vector<CuffBeat> beats;
  double period = 0;
  bool stepped = false;
};

/// The beats are taken from `channel`, if there is one and the deflation is not stepped.
Oscillations find_oscillations(const Samples& pressure, const std::optional<Samples>& channel);

}  // namespace sensim
