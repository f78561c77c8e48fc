#include "core/compiler/watched_rates.hpp"

#include <algorithm>
#include <utility>

#include "core/compiler/tangent.hpp"

namespace sensim {
namespace {

// Returns the first derivatives that the switches read.
std::vector<VariableId> rates_in_switches(FlatModel& model) {
  Graph& graph = model.graph;
  std::vector<Expr> roots;
  roots.reserve(model.switches.size());
  for (const Switch& each : model.switches) roots.push_back(each.live);
  std::vector<VariableId> rates;
  for (const Expr expr : graph.cone(roots, [&](Expr each) { return graph.depends(each, reads::variables); })) {
    if (graph[expr].op != Op::variable) continue;
    const VariableId of = model.variables[graph[expr].id()].rate_of;
    if (of != no_index && model.variables[of].rate_of == no_index) rates.push_back(graph[expr].id());
  }
  return rates;
}

std::vector<VariableId> variables_solved_by(const TornLoop& block) {
  std::vector<VariableId> all = block.iterated;
  all.reserve(all.size() + block.inner.size());
  for (const Solved& solved : block.inner) all.push_back(solved.variable);
  return all;
}

bool library_watches_a_rate(FlatModel& model) {
  const auto is_detached = [&](VariableId id) { return !model.variables[id].unknown; };
  return std::ranges::any_of(model.switches, [&](const Switch& each) {
    return each.origin.where->file->built_in &&
           std::ranges::any_of(model.graph.leaves(each.live, Op::variable), is_detached);
  });
}

// The blocks that watch a slope learn of a jump only from its event.
void warn_of_silent_jump(FlatModel& model, const Equation& equation) {
  if (equation.differentiated > 0 || equation.origin.where->file->built_in) return;
  const auto may_jump = [&](Expr expr) {
    const Op op = model.graph[expr].op;
    return op == Op::less || op == Op::less_equal || op == Op::floor || op == Op::atan2;
  };
  if (std::ranges::none_of(model.graph.cone(equation.residual, reads::continuous), may_jump)) return;
  model.warnings.push_back(model.blame(
      equation.origin, "this may jump with no event, which the rate_limiter or backlash that it drives would miss",
      "Leave out noevent, or give that block a time_constant, as it needs where atan2 wraps round."));
}

}  // namespace

void detach_watched_rates(FlatModel& model) {
  const std::vector<VariableId> rates = rates_in_switches(model);
  if (rates.empty()) return;
  std::vector<Switch> switches = std::exchange(model.switches, {});
  std::vector<Expr> others;
  model.rewrite([&](Expr expr) { return others.emplace_back(expr); });
  model.switches = std::move(switches);

  Graph& graph = model.graph;
  std::vector<bool> read_elsewhere(model.variables.size());
  for (const Expr expr : graph.cone(others, [&](Expr each) { return graph.depends(each, reads::variables); })) {
    if (graph[expr].op == Op::variable) read_elsewhere[graph[expr].id()] = true;
  }
  for (const VariableId id : rates) {
    Variable& rate = model.variables[id];
    if (read_elsewhere[id] || rate.rate != no_index) continue;
    rate.unknown = false;
    Variable& variable = model.variables[rate.rate_of];
    variable.rate = no_index;
    variable.may_be_discrete = variable.assigned;
  }
}

void resolve_watched_rates(FlatModel& model, const SortedSystem& sorted) {
  std::vector<VariableId> rates = rates_in_switches(model);
  std::erase_if(rates, [&](VariableId id) { return model.variables[id].unknown; });
  if (rates.empty()) return;

  // A block is differentiated only if a wanted variable of it has no derivative among the unknowns.
  Graph& graph = model.graph;
  Tangent tangent(model, Expr::one);
  std::vector<bool> wanted(model.variables.size());
  const auto want = [&](VariableId id) {
    const VariableId rate = model.variables[id].rate;
    if (rate == no_index) {
      wanted[id] = true;
    } else {
      tangent.set(id, graph.variable(rate));
    }
  };
  const bool needs_events = library_watches_a_rate(model);
  const auto want_those_of = [&](EquationId id) {
    if (needs_events) warn_of_silent_jump(model, model.equations[id]);
    std::ranges::for_each(graph.leaves(model.equations[id].residual, Op::variable), want);
  };
  for (const VariableId id : rates) want(model.variables[id].rate_of);
  std::vector<const TornLoop*> blocks;
  for (auto block = sorted.blocks.rbegin(); block != sorted.blocks.rend(); ++block) {
    if (std::ranges::none_of(variables_solved_by(*block), [&](VariableId id) { return wanted[id]; })) continue;
    blocks.push_back(&*block);
    for (const Solved& solved : block->inner) want_those_of(solved.equation);
    std::ranges::for_each(block->residuals, want_those_of);
  }
  for (auto block = blocks.rbegin(); block != blocks.rend(); ++block) tangent.solve(**block);

  std::unordered_map<Expr, Expr> slopes;
  for (const VariableId id : rates) {
    slopes[graph.variable(id)] = tangent.change_of(graph.variable(model.variables[id].rate_of));
  }
  Rewriter rewriter(graph, reads::variables, [&](Expr expr) {
    const auto found = slopes.find(expr);
    return found == slopes.end() ? expr : found->second;
  });
  for (Switch& each : model.switches) each.live = rewriter(each.live);
}

}  // namespace sensim
