// Beat detection and artefact rejection for an arterial pressure wave or a photoplethysmogram. Times are in
// seconds, and levels are in the unit of the wave.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// Why a candidate beat was rejected.
enum class Flaw : std::uint8_t { none, gap, duration, clipped, noise, level, shape, beside_artefact };

/// A candidate beat, from one foot to the next. The levels are those of the wave as it was given, so where the
/// pulse points down `systolic` is the lower.
struct Beat {
  double start = 0;  ///< the foot: where the steepest tangent before any reflection meets the trough's level
  double end = 0;
  double low_foot = 0;  ///< the time of the foot by a tangent low on the upstroke
  double steepest = 0;  ///< the time of the steepest point
  double peak = 0;      ///< the time of the systolic peak
  double systolic = 0;
  double diastolic = 0;  ///< the trough before the upstroke
  double mean = 0;
  Flaw flaw = Flaw::none;
  /// The time from foot to foot once baseline wander is removed. A sloping baseline moves the trough and tilts the
  /// tangent, so `duration` varies with breathing even where the heart does not.
  double interval = 0;

  double duration() const { return end - start; }
  bool accepted() const { return flaw == Flaw::none; }
};

/// The direction of the upstroke. `automatic` takes a pressure as rising, and any other wave by its steeper edge.
/// Raw light through tissue falls.
enum class Upstroke : std::uint8_t { automatic, rising, falling };

struct Beats {
  /// All candidates in order of time. Each ends where the next starts, except across a gap of 2 s or more.
  std::vector<Beat> all;
  bool falling = false;      ///< the pulse points down
  double corner = HUGE_VAL;  ///< of the low-pass filter applied, in Hz; infinite if the noise needed none
  std::vector<std::string> warnings;

  std::vector<Beat> accepted() const;
  /// Summarises the rejections, as in "3 clipped or square, 1 with noise or a spike".
  std::string flaws() const;
};

/// Finds beats of 25 to 250 bpm, in time proportional to the wave's length. The wave must have no NaN. A wave
/// without a pulse has no accepted beat. Levels and feet are read after low-pass filtering at `corner` (Hz), or
/// lower if the noise requires.
Beats find_beats(const Waveform& wave, Upstroke upstroke = Upstroke::automatic, double corner = HUGE_VAL);

/// The means over some beats, or NaN if there are none.
struct Levels {
  double systolic;
  double diastolic;
  double mean;  ///< over time
};

Levels levels_of(const std::vector<Beat>& beats);

/// Returns the longest step between samples that is interpolated rather than treated as a gap.
inline double gap_threshold(double step) { return std::clamp(3.5 * step, 0.05, 0.13); }

/// Waves are resampled at this step for beat detection.
inline constexpr double beat_step = 0.004;
/// No beats are sought in a wave whose median step is longer than this (about 15 samples a second).
inline constexpr double longest_beat_step = 0.07;

}  // namespace sensim
