// What the measures of arterial pulses share.
#pragma once

#include <optional>

#include "signals/measures/measure.hpp"
#include "signals/pulse/beats.hpp"

namespace sensim {

/// The key `upstroke`, whose words are in the order of `Upstroke`.
MeasureKey upstroke_key();

/// Runs `find_beats` with the input's `upstroke`, and adds its warnings to `measured`. Throws `NoReading` below
/// about 15 samples a second.
Beats beats_of(const Waveform& wave, const MeasureInput& input, Measured& measured, double corner = HUGE_VAL);

/// Throws `NoReading` unless a beat of the wave under `key` is accepted.
void require_a_pulse(const Beats& beats, const std::string& key);

/// The beats of one wave that are accepted in another too, with their foot-to-foot transit times in seconds.
struct Transits {
  std::vector<Beat> beats;
  std::vector<double> times;
  double period = 0;                   ///< the median duration of a beat
  std::vector<double> low_foot_times;  ///< the transit times by `Beat::low_foot`
};

/// Pairs each foot of `first` with the next foot of `second`, searching from the fraction `lead` of a beat before
/// it. Throws `NoReading` if there is no pair, or the waves are not synchronous.
Transits transits_of(const Beats& first, const Beats& second, double lead);

/// Plots the wave with its accepted and rejected stretches.
MeasurePanel beats_panel(const Waveform& wave, const Beats& beats, const MeasureResult& axis);

/// If the wave is a single beat that ends at the level where it began, returns six repetitions of it from the same
/// start time, so that beats can be detected in it.
std::optional<Waveform> single_cycle_repeated(const Waveform& wave);

}  // namespace sensim
