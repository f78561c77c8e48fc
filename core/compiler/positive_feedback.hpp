// The check that an `op_amp` without a bandwidth is not in positive feedback. Its equation then still has a
// solution between the rails, which no real amplifier could stay at. No value of the circuit shows that, so the
// block cannot state the check itself: it is that an offset at the plus input must not lower the output.
#pragma once

#include "core/compiler/sorting.hpp"

namespace sensim {

/// Whether the equation is the law of an `op_amp`, which must reach the sorting whole for its check to be made.
bool is_amplifier_law(const FlatModel& model, const Equation& equation);

/// Adds a check for each such amplifier. Its condition is just the amplifier's output until it is completed. Call
/// it before the aliases are merged.
void add_feedback_checks(FlatModel& model);

/// Gives those checks their conditions. An amplifier in a very large loop is not checked; see docs/limits.md.
void complete_feedback_checks(FlatModel& model, const SortedSystem& sorted);

}  // namespace sensim
