#pragma once

#include <span>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// Strength reduction, which may change results by rounding error. Division by a value that is constant between
/// events becomes multiplication, and such factors are collected into one, which is computed outside the time
/// steps. `roots` are replaced in place.
void reduce_strength(Graph& graph, std::span<Expr> roots);

}  // namespace sensim
