// Finds the places where a model may ignore a signal for a while, as a dead zone or a blocking diode does. Error
// control sees nothing there, and would let a step grow past the next time that the signal gets through.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/symbolic/graph.hpp"

namespace sensim {

struct Gate {
  enum class Kind : std::uint8_t {
    corner,    ///< something else happens on the other side of zero
    exponent,  ///< nothing happens unless it is near the highest that it gets
    sigmoid,   ///< it matters within about one of zero
    table,     ///< it may matter anywhere in its range
    phase,     ///< of a sine
  };

  Kind kind;
  Expr argument;
  int curve = -1;  ///< of a table whose corners no schedule knows
};

std::vector<Gate> find_gates(Graph& graph, std::span<const Expr> roots);

}  // namespace sensim
