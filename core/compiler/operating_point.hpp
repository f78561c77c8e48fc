// Changes to a flat model that leave it at rest, or disturbed in one known way.
#pragma once

#include <optional>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// A probe is a disturbance that is zero at the time of rest. It and its first derivatives there are this many
/// tunables, so that slopes by them give the exact response even where the model differentiates it.
inline constexpr int probe_orders = 4;

/// Holds every source at its value at `time`, and makes each delay pass its input at once, plus a probe of its own.
/// The input and the time of each delay become two further outputs. The tunable `input` gets the last probe.
void hold_for_small_signals(FlatModel& model, double time, std::optional<int> input);

/// Holds every source at its value at `time`, and adds to the tunable `input` a sine that starts then. Its
/// amplitude and its frequency are two further tunables.
void hold_and_add_sine(FlatModel& model, double time, int input);

}  // namespace sensim
