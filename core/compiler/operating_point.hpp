// Prepares a flat model for analysis at an operating point, by freezing its sources and adding known perturbations.
#pragma once

#include <optional>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// A perturbation is an added signal that is zero at the operating point. Its value and its first time derivatives
/// there are this many tunables, so that the Jacobian with respect to them gives the exact response even if the
/// model differentiates the signal.
inline constexpr int perturbation_orders = 4;

/// Freezes every source at its value at `time`, in seconds, and replaces each delay by its input plus a
/// perturbation. The input and the time of each delay are appended to the outputs. If `input` is given, the last
/// perturbation is added to the tunable of that index.
void freeze_at_operating_point(FlatModel& model, double time, std::optional<int> input);

/// Whether the tunable only drives the model from outside, as the value of an input or a source does. Any other is
/// a property of the model or of its start, and each value of it makes a different system.
bool is_drive(FlatModel& model, int tunable);

/// Adds a last perturbation to a drive, in the equations alone. Call it after `freeze_at_operating_point`.
void perturb_drive(FlatModel& model, double time, int tunable);

/// Freezes every source at its value at `time`, and adds to the tunable `input` a sine that starts just
/// after then. Its amplitude and its frequency in Hz are appended to the tunables.
void freeze_and_add_sine(FlatModel& model, double time, int input);

}  // namespace sensim
