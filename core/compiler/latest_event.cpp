#include "core/compiler/latest_event.hpp"

#include <algorithm>

namespace sensim {
namespace {

bool is_started_flag(const FlatModel& model, const Node& node) {
  return node.op == Op::previous && model.previous[node.id()] == Expr::one;
}

void rewrite_memory(FlatModel& model, const std::function<Expr(Expr)>& rule) {
  Rewriter rewriter(model.graph, reads::events, rule);
  for (Equation& equation : model.equations) equation.residual = rewriter(equation.residual);
}

}  // namespace

bool is_continuous_at_events(const FlatModel& model, const Node& node) {
  return node.op == Op::select && is_started_flag(model, model.graph[node.slots[0]]);
}

bool absorbs_jumps(FlatModel& model, const Equation& equation) {
  return equation.differentiated > 0 && !model.previous.empty() &&
         std::ranges::any_of(model.graph.cone(equation.residual, reads::events),
                             [&](Expr expr) { return is_continuous_at_events(model, model.graph[expr]); });
}

std::optional<Expr> time_of_latest_event(FlatModel& model) {
  const auto found = std::ranges::find(model.previous, model.graph.leaf(Op::time));
  if (found == model.previous.end()) return std::nullopt;
  return model.graph.leaf(Op::previous, static_cast<int>(found - model.previous.begin()));
}

void put_latest_event_long_ago(FlatModel& model) {
  const std::optional<Expr> event_time = time_of_latest_event(model);
  if (!event_time) return;
  constexpr double long_ago = -1e100;  // in seconds; finite, so that a rate of zero times it is still zero
  rewrite_memory(model, [&](Expr expr) {
    if (expr == *event_time) return model.graph.constant(long_ago);
    return is_started_flag(model, model.graph[expr]) ? Expr::one : expr;
  });
}

void unfreeze_time_since_event(FlatModel& model, Expr event_time, double time) {
  Graph& graph = model.graph;
  const Expr now = graph.leaf(Op::time);
  const Expr age = graph.subtract(now, graph.leaf(Op::previous, static_cast<int>(model.previous.size())));
  model.previous.push_back(now);
  const Expr earlier = graph.subtract(graph.constant(time), age);
  rewrite_memory(model, [&](Expr expr) { return expr == event_time ? earlier : expr; });
}

}  // namespace sensim
