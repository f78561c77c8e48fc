// Tells beats from flushes, zero lines, clipping, spikes and noise. No limit depends on the wave's unit: a beat is
// judged against its own height and against its neighbours.
#pragma once

#include <span>
#include <vector>

#include "signals/pulse/beats.hpp"

namespace sensim {

/// What a stretch between two upstrokes is judged by. The pulse points up.
struct BeatTraits {
  double duration = 0;
  double height = 0;  ///< above the line from its start to its end
  double level = 0;   ///< at its start
  double drift = 0;   ///< from its start to its end
  double spike = 0;   ///< the most that smoothing takes away, up to the next upstroke
  double noise = 0;   ///< the RMS of that
  bool flat_floor = false;
  bool is_lopsided = false;  ///< it rises much faster than it falls, or peaks early
  std::vector<float> shape;  ///< at even steps from a little before the middle of the upstroke
  Flaw flaw = Flaw::none;
};

/// One stretch of a wave that has no long gap, three times over.
struct PulseViews {
  const Waveform& given;
  const Samples& even;
  const Samples& smooth;
  double longest_step;  ///< that is no gap
  double quantum;       ///< the least change between two samples
};

/// With the flaws that show without a look at the neighbours. `next_steepest` is a time.
BeatTraits traits_of(const Beat& beat, double next_steepest, const PulseViews& views);

/// Adds the flaws that show against the neighbours.
void judge_together(std::vector<BeatTraits>& beats);

}  // namespace sensim
