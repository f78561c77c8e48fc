// Has Graphviz's `dot` rank and order the nodes of a graph. It sees none of the user's text.
#pragma once

#include "report/drawing/layers.hpp"

namespace sensim::drawing {

/// The origin of each node. `y` is in pixels but not on the grid; `x` only identifies and orders the columns.
/// `slack` is added to the gaps within a column. Throws `TooLarge` if the budget runs out, and `RunError` if `dot`
/// fails.
std::vector<Point> run_graphviz(const LayeredGraph& graph, double slack, Budget& budget);

}  // namespace sensim::drawing
