#include "core/compiler/strength_reduction.hpp"

namespace sensim {
namespace {

// The product fixed*moving, in which `fixed` is constant between events.
struct Scaled {
  Expr fixed;
  Expr moving;
};

Scaled split(const Graph& graph, Expr expr) {
  if (!graph.depends(expr, reads::continuous)) return {expr, Expr::one};
  const Node& node = graph[expr];
  for (int side = 0; node.op == Op::multiply && side < 2; ++side) {
    if (!graph.depends(node.slots[side], reads::continuous)) return {node.slots[side], node.slots[1 - side]};
  }
  return {Expr::one, expr};
}

}  // namespace

void reduce_strength(Graph& graph, std::span<Expr> roots) {
  Rewriter rewriter(graph, reads::continuous, [&](Expr expr) {
    const Node node = graph[expr];
    if (node.op != Op::multiply && node.op != Op::divide) return expr;
    const Scaled a = split(graph, node.slots[0]);
    const Scaled b = split(graph, node.slots[1]);
    const bool gathers = a.fixed != Expr::one && b.fixed != Expr::one;
    if (b.moving != Expr::one && (!gathers || (node.op == Op::divide && a.moving == Expr::one))) return expr;
    return graph.multiply(graph.make(node.op, a.fixed, b.fixed), graph.make(node.op, a.moving, b.moving));
  });
  for (Expr& root : roots) root = rewriter(root);
}

}  // namespace sensim
