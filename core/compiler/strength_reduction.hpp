#pragma once

#include <span>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// Makes expressions cheaper at the price of a rounding: a division by something fixed becomes a product, and fixed
/// factors are gathered into one, which is then computed outside the steps.
void reduce_strength(Graph& graph, std::span<Expr> roots);

}  // namespace sensim
