#include "core/compiler/step_limits.hpp"

#include <algorithm>
#include <map>

#include "core/compiler/shared_angles.hpp"

namespace sensim {

std::vector<Gate> find_gates(Graph& graph, std::span<const Expr> roots) {
  using Kind = Gate::Kind;
  std::vector<Gate> gates;
  std::map<Expr, double> fastest;  // by base angle: the largest factor in any sine or cosine of it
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
      case Op::floor: gates.push_back({Kind::table, a}); break;
      case Op::segment: gates.push_back({Kind::table, a, node.id()}); break;
      case Op::sin:
      case Op::cos: {
        const Angle angle = angle_of(graph, a);
        fastest[angle.base] = std::max(fastest[angle.base], std::abs(angle.factor));
        break;
      }
      default: break;
    }
  }
  for (const auto& [base, factor] : fastest) {
    gates.push_back({Kind::phase, graph.multiply(graph.constant(factor), base)});
  }
  const auto key = [](const Gate& gate) { return std::tuple{gate.argument, gate.kind, gate.curve}; };
  std::ranges::sort(gates, {}, key);
  gates.erase(std::ranges::unique(gates, {}, key).begin(), gates.end());
  return gates;
}

}  // namespace sensim
