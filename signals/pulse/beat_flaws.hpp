// Artefact rejection: tells beats from flushes, zero lines, clipping, spikes and noise. No limit depends on the
// wave's unit, as a beat is judged against its own height and against its neighbours.
#pragma once

#include <span>
#include <vector>

#include "signals/pulse/beats.hpp"

namespace sensim {

/// The features by which a candidate beat, from one upstroke to the next, is judged. The pulse points up.
struct BeatFeatures {
  double duration = 0;  ///< in seconds
  double height = 0;    ///< above the line from its start to its end
  double level = 0;     ///< at its start
  double drift = 0;     ///< from its start to its end
  double spike = 0;     ///< the largest difference between the raw and the smoothed wave, up to the next upstroke
  double noise = 0;     ///< the RMS of that difference over the beat
  bool flat_floor = false;     ///< its trough looks clipped
  bool is_asymmetric = false;  ///< it rises much faster than it falls, or peaks early
  std::vector<float> shape;    ///< scaled to unit height, at even steps from just before the middle of the upstroke
  Flaw flaw = Flaw::none;
};

/// Three versions of a segment without long gaps: as recorded, resampled uniformly, and low-pass filtered.
struct PulseViews {
  const Waveform& given;
  const Samples& even;
  const Samples& smooth;
  double longest_step;  ///< in seconds; a longer step between samples is a gap
  double quantum;       ///< the quantisation step, or 0 where none shows
};

/// Returns the features of a beat, with any flaw that shows in the beat alone. `next_steepest` is the time of the
/// steepest point of the next upstroke.
BeatFeatures features_of(const Beat& beat, double next_steepest, const PulseViews& views);

/// Sets the flaws that show by comparison with neighbouring beats. `beats` must be in order of time.
void flag_against_neighbours(std::vector<BeatFeatures>& beats);

}  // namespace sensim
