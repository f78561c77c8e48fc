// The beats of an arterial pressure wave or a photoplethysmogram, told apart from artefacts.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

/// Why a stretch is no beat.
enum class Flaw : std::uint8_t { none, gap, duration, clipped, noise, level, shape, beside_artefact };

/// From one upstroke to the next. The levels are those of the wave as it was given, so where the pulse points down
/// `systolic` is the lower.
struct Beat {
  double start = 0;  ///< the foot: where the steepest tangent before any echo meets the level of the trough
  double end = 0;
  double toe = 0;  ///< the foot by a tangent low on the upstroke. It is a time, as are the next two.
  double steepest = 0;
  double peak = 0;
  double systolic = 0;
  double diastolic = 0;  ///< the trough before the upstroke
  double mean = 0;
  Flaw flaw = Flaw::none;

  double duration() const { return end - start; }
  bool accepted() const { return flaw == Flaw::none; }
};

/// `automatic` takes a pressure as rising, and any other wave by its steeper edge. Light through tissue falls.
enum class Upstroke : std::uint8_t { automatic, rising, falling };

struct Beats {
  /// In order. Each ends where the next starts, except across a gap of seconds.
  std::vector<Beat> all;
  bool falling = false;
  double corner = HUGE_VAL;  ///< in Hz, of the smoothing that the noise called for
  std::vector<std::string> warnings;

  std::vector<Beat> accepted() const;
  /// Such as "3 clipped, 1 with noise or a spike".
  std::string flaws() const;
};

/// For 25 to 250 bpm, in time proportional to the wave's length. A wave without a pulse has no accepted beat.
/// Levels and feet are read after smoothing at `corner`, or lower if the noise calls for it.
Beats find_beats(const Waveform& wave, Upstroke upstroke = Upstroke::automatic, double corner = HUGE_VAL);

/// The means over some beats, or NaN if there are none.
struct Levels {
  double systolic;
  double diastolic;
  double mean;  ///< over time
};

Levels levels_of(const std::vector<Beat>& beats);

/// The longest step between samples that is no gap in a pulse wave.
inline double longest_bridged(double usual_step) { return std::clamp(3.5 * usual_step, 0.05, 0.13); }

/// The step at which beats are looked at, in seconds.
inline constexpr double beat_step = 0.004;
/// A wave whose samples are farther apart has no beats.
inline constexpr double longest_beat_step = 0.07;

}  // namespace sensim
