// What the measures of arterial pulses share.
#pragma once

#include <optional>

#include "signals/beats.hpp"
#include "signals/measure.hpp"

namespace sensim {

MeasureKey upstroke_key();

/// The beats of `wave`, by the input's `upstroke`. What is doubtful about them is added to the warnings.
Beats beats_of(const Waveform& wave, const MeasureInput& input, Measured& measured, double corner = HUGE_VAL);

/// Throws `NoReading` unless a beat of the wave under `key` is accepted.
void require_a_pulse(const Beats& beats, const std::string& key);

/// The wave with its accepted and rejected stretches.
MeasurePanel beats_panel(const Waveform& wave, const Beats& beats, const MeasureResult& axis);

/// If the wave is a single beat that ends as it began, that beat several times over from the same start.
std::optional<Waveform> single_cycle_repeated(const Waveform& wave);

}  // namespace sensim
