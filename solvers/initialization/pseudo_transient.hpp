// Pseudo-transient continuation: the search for a state of rest by ever longer backward Euler steps. The long ones
// are Newton's method, and the short ones make progress where that fails. It is quick, but it does not keep to the
// model's own trajectory, and it conserves only what is linear in the states.
#pragma once

#include "solvers/initialization/switched_step.hpp"

namespace sensim {

struct PseudoSteps {
  double time_scale;  ///< typical of the model, in seconds
  double first;       ///< in units of the time scale
  double growth;      ///< from one step to the next
};

/// Moves the states to where their rates are zero, with time held still, and returns the switches that rest on
/// their thresholds. A state's motion is judged against its entry in `sizes`, if that exceeds the values that it
/// takes. Throws `RunError` if no such state is found.
std::vector<Edge> pseudo_transient(Evaluator& evaluator, const PseudoSteps& steps, std::span<const double> sizes);

}  // namespace sensim
