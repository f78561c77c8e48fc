#pragma once

#include <functional>
#include <string>

#include "core/symbolic/graph.hpp"

namespace sensim {

/// Formats an expression as a user would write it, with numbers in SI. `name_of` names the leaves. In a very large
/// expression, the remaining parts are shown as "...".
std::string print(const Graph& graph, Expr root, const std::function<std::string(const Node& leaf)>& name_of);

}  // namespace sensim
