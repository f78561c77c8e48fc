#include "core/compiler/gates.hpp"

#include <algorithm>

namespace sensim {

std::vector<Gate> find_gates(Graph& graph, std::span<const Expr> roots) {
  using Kind = Gate::Kind;
  std::vector<Gate> gates;
  for (const Expr expr : graph.cone(roots, [&](Expr each) { return graph.depends(each, reads::continuous); })) {
    const Node node = graph[expr];
    const auto [a, b, unused] = node.slots;
    switch (node.op) {
      case Op::abs: gates.push_back({Kind::corner, a}); break;
      case Op::min:
      case Op::max:
      case Op::less:
      case Op::less_equal: gates.push_back({Kind::corner, graph.subtract(std::min(a, b), std::max(a, b))}); break;
      case Op::exp: gates.push_back({Kind::exponent, a}); break;
      case Op::tanh:
      case Op::erf:
      case Op::atan: gates.push_back({Kind::sigmoid, a}); break;
      case Op::floor:
      case Op::segment: gates.push_back({Kind::table, a}); break;
      case Op::sin:
      case Op::cos: gates.push_back({Kind::phase, a}); break;
      default: break;
    }
  }
  const auto key = [](const Gate& gate) { return std::pair{gate.argument, gate.kind}; };
  std::ranges::sort(gates, {}, key);
  gates.erase(std::ranges::unique(gates, {}, key).begin(), gates.end());
  return gates;
}

}  // namespace sensim
