// Finds the nonlinearities that can hide a signal for a while, such as a dead zone or a blocking diode. Error
// control sees no change there, and would let a step grow past the next time that the signal gets through.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// The argument of such a nonlinearity. The step limiter follows it, and bounds the step by how it moves.
struct StepLimit {
  enum class Kind : std::uint8_t {
    corner,    ///< the model changes its behaviour where the argument crosses zero
    exponent,  ///< the argument matters only near the highest value that it reaches
    sigmoid,   ///< the argument matters only between about -1 and 1
    table,     ///< the argument may matter anywhere in its range
    phase,     ///< the argument is the angle of a sine or cosine
  };

  Kind kind;
  Expr argument;
  int curve = -1;  ///< the table's curve, unless its breakpoints are scheduled as time events
};

/// Returns the step limits of all subexpressions of `roots`, each once.
std::vector<StepLimit> find_step_limits(Graph& graph, std::span<const Expr> roots);

}  // namespace sensim
