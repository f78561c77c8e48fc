#pragma once

#include <span>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// factor*base + phase, of which only the base moves.
struct Angle {
  Expr base;
  double factor = 1;
  Expr phase = Expr::zero;
};

Angle angle_of(Graph& graph, Expr expr);

/// Where four or more sines and cosines are of whole multiples of one angle, each plus a fixed phase, as in a
/// Fourier series, writes them all in terms of that angle's sine and cosine.
void share_angles(Graph& graph, std::span<Expr> roots);

}  // namespace sensim
