// Detects the fast edges in a deflation: the upstroke of each beat, and the drops where a valve lets the cuff down
// in steps. Pressures are in Pa and times in seconds.
#pragma once

#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// A stepped deflation with its steps cut out, so that it is level.
struct Levelled {
  Samples samples;
  std::vector<bool> in_step;  ///< for each sample, whether it lay in a step
};

/// Returns nothing if the deflation is continuous rather than stepped.
std::optional<Levelled> without_steps(const Samples& pressure);

struct CuffUpstrokes {
  double period = 0;                   ///< the typical interval between upstrokes; 0 if there are none
  std::vector<std::size_t> positions;  ///< the index at which each is steepest
};

/// Finds a pulse of 25 to 250 bpm. Each upstroke is compared only with its neighbours, so the pulse may grow and
/// fade. Where it has faded, peaks of noise are returned instead.
CuffUpstrokes find_cuff_upstrokes(const Samples& samples);

}  // namespace sensim
