#pragma once

#include <functional>
#include <string>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// An expression as a user would write it, in SI. `name_of` names the leaves; what lies very deep is left out.
std::string print(const Graph& graph, Expr root, const std::function<std::string(const Node& leaf)>& name_of);

}  // namespace sensim
