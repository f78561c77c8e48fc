#include "core/compiler/switching.hpp"

#include <algorithm>

#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Returns the time derivative of an expression that is linear in time between events, and otherwise nothing.
std::optional<Expr> constant_rate(Graph& graph, Expr expr) {
  if (graph.depends(expr, reads::variables)) return std::nullopt;
  const std::optional<Affine> form = affine_in(graph, expr, graph.leaf(Op::time));
  return form ? std::optional(form->slope) : std::nullopt;
}

bool is_relation(Op op) { return op == Op::less || op == Op::less_equal; }

void refuse_unwatched_conditions(const FlatModel& model) {
  for (const Event& event : model.events) {
    if (event.condition == Expr::none || !model.graph.depends(event.condition, reads::continuous)) continue;
    model.refuse(event.origin, "there is no crossing to look for in this condition, so it would never fire",
                 "Compare what moves with '<', '<=', '>' or '>=', outside noevent().");
  }
}

}  // namespace

void schedule_corners(FlatModel& model, const std::function<void(Rewriter&)>& rewrite_all, SwitchPlan& plan) {
  Graph& graph = model.graph;
  std::vector<Switch> corners;
  Rewriter rewriter(graph, reads::time, [&](Expr expr) {
    const Node node = graph[expr];
    const auto [a, b, unused] = node.slots;
    if (node.op == Op::curve_value && model.tables[node.id()]) {
      if (const std::optional<Expr> rate = constant_rate(graph, b)) {
        plan.timed_tables.push_back({node.id(), b, *rate});
      }
    }
    if (node.op != Op::abs && node.op != Op::min && node.op != Op::max) return expr;
    if (!constant_rate(graph, graph.subtract(a, b))) return expr;
    const Expr below = graph.leaf(Op::held, static_cast<int>(model.switches.size() + corners.size()));
    corners.push_back({graph.make(Op::less, a, b), {&model.diagram->yaml.where}});
    if (node.op == Op::abs) return graph.make(Op::select, below, graph.negate(a), a);
    return node.op == Op::min ? graph.make(Op::select, below, a, b) : graph.make(Op::select, below, b, a);
  });
  rewrite_all(rewriter);
  model.switches.insert(model.switches.end(), corners.begin(), corners.end());
}

void plan_switches(FlatModel& model, SwitchPlan& plan) {
  refuse_unwatched_conditions(model);
  Graph& graph = model.graph;
  for (int id = 0; id < static_cast<int>(model.switches.size()); ++id) {
    Expr& live = model.switches[id].live;
    if (!graph.depends(live, reads::continuous)) continue;
    const Node node = graph[live];
    const Expr held = graph.leaf(Op::held, id);
    const Expr next = graph.add(held, Expr::one);
    const Expr x = is_relation(node.op) ? graph.subtract(node.slots[1], node.slots[0]) : node.slots[0];

    // Each event indicator is paired with its derivative with respect to x.
    std::vector<std::pair<Expr, Expr>> indicators;
    const Expr down = graph.constant(-1);
    if (is_relation(node.op)) {
      indicators = {
          {graph.make(Op::select, held, x, graph.negate(x)), graph.make(Op::select, held, Expr::one, down)}};
    } else {
      const auto bound = [&](Expr n) {
        return node.op == Op::floor ? n : graph.read_curve(Op::knot, node.id(), n);
      };
      indicators = {{graph.subtract(x, bound(held)), Expr::one}, {graph.subtract(bound(next), x), down}};
    }

    const std::optional<Expr> rate = constant_rate(graph, x);
    if (!rate) {
      for (const auto& indicator : indicators) plan.indicators.push_back({id, indicator.first});
      continue;
    }
    // This is a time event. The switch looks slightly ahead, so that rounding cannot leave it unchanged at the
    // scheduled time.
    plan.timed_switches.push_back(id);
    const Expr ahead = graph.add(x, graph.multiply(*rate, graph.leaf(Op::time_resolution)));
    live = graph.remake(node, is_relation(node.op) ? std::array{Expr::zero, ahead, Expr::zero}
                                                   : std::array{ahead, Expr::zero, Expr::zero});
    for (const auto& [indicator, slope] : indicators) {
      const Expr closing = graph.negate(graph.multiply(slope, *rate));
      plan.waits.push_back(graph.make(Op::select, graph.make(Op::less, Expr::zero, closing),
                                      graph.divide(indicator, closing), graph.constant(unbounded)));
    }
  }
}

}  // namespace sensim
