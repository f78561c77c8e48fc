// The state of rest of a model whose time stands still.
//
// Most models have an isolated rest, which Newton's method finds. Others have a continuum of them: a sealed volume
// rests at any pressure. The right one then depends on the start and on the way taken, so the model's own
// trajectory is followed. The leaks that the library assumes are sealed meanwhile.
#pragma once

#include <optional>

#include "solvers/events/events.hpp"
#include "solvers/initialization/switched_step.hpp"

namespace sensim {

struct SteadyState {
  /// Other start values would, or might, have led to another rest close by.
  bool depends_on_start = false;
  std::vector<Edge> edges;
  std::vector<Diagnostic> warnings;
};

/// Moves the evaluator's states to rest. `time_scale` is typical of the model, in seconds. If there are `events`,
/// they fire on the way. Throws `RunError` if it finds no rest, and also if there are several lanes and a warning.
SteadyState find_steady_state(Evaluator& evaluator, double time_scale, std::optional<Events>& events);

/// Seals or opens all leaks that `make_leaks_sealable` has marked.
void seal_leaks(Evaluator& evaluator, bool sealed);

}  // namespace sensim
