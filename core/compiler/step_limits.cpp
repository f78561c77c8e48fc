#include "core/compiler/step_limits.hpp"

#include <algorithm>
#include <map>

#include "core/compiler/shared_angles.hpp"

namespace sensim {

std::vector<StepLimit> find_step_limits(Graph& graph, std::span<const Expr> roots) {
  using Kind = StepLimit::Kind;
  std::vector<StepLimit> step_limits;
  std::map<Expr, double> fastest;  // by base angle: the largest factor in any sine or cosine of it
  for (const Expr expr : graph.cone(roots, [&](Expr each) { return graph.depends(each, reads::continuous); })) {
    const Node node = graph[expr];
    const auto [a, b, unused] = node.slots;
    switch (node.op) {
      case Op::abs: step_limits.push_back({Kind::corner, a}); break;
      case Op::min:
      case Op::max:
      case Op::less:
      case Op::less_equal:
        step_limits.push_back({Kind::corner, graph.subtract(std::min(a, b), std::max(a, b))});
        break;
      case Op::exp: step_limits.push_back({Kind::exponent, a}); break;
      case Op::tanh:
      case Op::erf:
      case Op::atan: step_limits.push_back({Kind::sigmoid, a}); break;
      case Op::floor: step_limits.push_back({Kind::table, a}); break;
      case Op::segment: step_limits.push_back({Kind::table, a, node.id()}); break;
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
    step_limits.push_back({Kind::phase, graph.multiply(graph.constant(factor), base)});
  }
  const auto key = [](const StepLimit& step_limit) {
    return std::tuple{step_limit.argument, step_limit.kind, step_limit.curve};
  };
  std::ranges::sort(step_limits, {}, key);
  step_limits.erase(std::ranges::unique(step_limits, {}, key).begin(), step_limits.end());
  return step_limits;
}

}  // namespace sensim
