// What the measures of arterial pulses share.
#pragma once

#include <optional>

#include "signals/measures/measure.hpp"
#include "signals/pulse/beats.hpp"

namespace sensim {

MeasureKey upstroke_key();

/// The beats of `wave`, by the input's `upstroke`. What is doubtful about them is added to the warnings.
Beats beats_of(const Waveform& wave, const MeasureInput& input, Measured& measured, double corner = HUGE_VAL);

/// Throws `NoReading` unless a beat of the wave under `key` is accepted.
void require_a_pulse(const Beats& beats, const std::string& key);

/// The beats of one wave that are accepted in another too, and how much later their feet are there.
struct Transits {
  std::vector<Beat> beats;
  std::vector<double> times;
  double period = 0;  ///< the median duration of a beat
  std::vector<double> toe_times;
};

/// A foot's partner is the first from `lead` of a beat before it. Throws `NoReading` unless the waves keep step.
Transits transits_of(const Beats& first, const Beats& second, double lead);

/// The wave with its accepted and rejected stretches.
MeasurePanel beats_panel(const Waveform& wave, const Beats& beats, const MeasureResult& axis);

/// If the wave is a single beat that ends as it began, that beat several times over from the same start.
std::optional<Waveform> single_cycle_repeated(const Waveform& wave);

}  // namespace sensim
