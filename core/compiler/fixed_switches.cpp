#include "core/compiler/fixed_switches.hpp"

#include <algorithm>

namespace sensim {

void fold_fixed_switches(FlatModel& model) {
  Graph& graph = model.graph;
  if (std::ranges::none_of(model.switches,
                           [&](const Switch& each) { return graph.constant_of(each.live).has_value(); })) {
    return;
  }
  std::vector<Expr> replacements;
  std::vector<Switch> kept;
  for (const Switch& each : model.switches) {
    const bool fixed = graph.constant_of(each.live).has_value();
    replacements.push_back(fixed ? each.live : graph.leaf(Op::held, static_cast<int>(kept.size())));
    if (!fixed) kept.push_back(each);
  }
  model.switches = std::move(kept);
  Rewriter rewriter(graph, reads::events,
                    [&](Expr expr) { return graph[expr].op == Op::held ? replacements[graph[expr].id()] : expr; });
  model.rewrite(std::ref(rewriter));
  std::erase_if(model.events,
                [](const Event& event) { return event.condition == Expr::zero || event.condition == Expr::one; });

  for (Variable& variable : model.variables) variable.assigned = variable.may_be_discrete;
  for (const Event& event : model.events) {
    for (const Assignment& assignment : event.assignments) model.variables[assignment.target].assigned = true;
  }
}

}  // namespace sensim
