#pragma once

#include <span>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// An angle written as factor*base + phase, in which only the base varies continuously.
struct Angle {
  Expr base;
  double factor = 1;
  Expr phase = Expr::zero;
};

/// Decomposes an expression into that form. If nothing can be split off, the base is the whole expression.
Angle angle_of(Graph& graph, Expr expr);

/// If four or more sines and cosines take whole multiples of one angle, each plus a fixed phase, as in a Fourier
/// series, rewrites them in terms of that angle's sine and cosine. `roots` are replaced in place.
void share_angles(Graph& graph, std::span<Expr> roots);

}  // namespace sensim
