// The fast strokes in a deflation: up with each beat, and down wherever a valve lets the cuff down in steps.
#pragma once

#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// A stepped deflation with its steps cut out, so that it is level.
struct Levelled {
  Samples samples;
  std::vector<bool> in_step;
};

/// Nothing if the pressure falls steadily.
std::optional<Levelled> without_steps(const Samples& pressure);

struct CuffUpstrokes {
  double period = 0;                ///< the usual time between two
  std::vector<std::size_t> places;  ///< where each is steepest
};

/// Each is judged against its neighbours, so they may grow and fade. Where the pulse has faded, noise stands in.
CuffUpstrokes find_cuff_upstrokes(const Samples& samples);

}  // namespace sensim
