#include "core/compiler/continuous_kinks.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Evaluates expressions at a pseudo-random point, where one variable has a chosen value.
struct Probe {
  FlatModel& model;
  int seed;
  VariableId chosen = no_index;
  double value = 0;
  std::set<int> open;  // the switches being evaluated, since one with hysteresis reads itself

  double operator()(Expr expr) {
    // Switches take the values of their comparisons, so that the pieces of one law agree with each other.
    const Expr decided = replace_leaves(model.graph, expr, reads::events, [this](Expr leaf) {
      const Node node = model.graph[leaf];
      if (node.op != Op::held || !open.insert(node.id()).second) return leaf;
      const double live = (*this)(model.switches[node.id()].live);
      open.erase(node.id());
      return model.graph.constant(live);
    });
    return evaluate(model.graph, decided, [this](const Node& leaf, double, double) {
      if (reads_curve(leaf.op)) return not_a_number;
      if (leaf.op == Op::variable && leaf.id() == chosen) return value;
      const double scatter = 0.2 * normal_number(seed + 10 * static_cast<double>(leaf.op), leaf.id());
      return leaf.op == Op::parameter ? model.tunables[leaf.id()].value * (1 + scatter) + 1e-3 * scatter * scatter
                                      : 1 + scatter;
    });
  }
};

Expr with_switch(Graph& graph, Expr root, int owner, Expr value) {
  const Expr held = graph.leaf(Op::held, owner);
  return replace_leaves(graph, root, reads::events, [&](Expr leaf) { return leaf == held ? value : leaf; });
}

// Whether a residual has the same value on both sides of a switch, at several points where that changes.
bool is_continuous_at(FlatModel& model, Expr residual, int owner, VariableId variable) {
  Graph& graph = model.graph;
  const Node relation = graph[model.switches[owner].live];
  const Expr distance = graph.subtract(relation.slots[0], relation.slots[1]);
  const std::optional<Affine> line = affine_in(graph, distance, graph.variable(variable));
  if (!line) return false;
  const std::array branches{with_switch(graph, residual, owner, Expr::one),
                            with_switch(graph, residual, owner, Expr::zero)};
  // A branch without the variable is that of an ideal diode, which may change the states and so needs its event.
  for (const Expr branch : branches) {
    if (std::ranges::count(graph.leaves(branch, Op::variable), variable) == 0) return false;
  }
  const Expr jump = graph.subtract(branches[0], branches[1]);
  constexpr int probes = 3;
  constexpr double offset = 1e-3;    // of the variable: gives the jump a size to be compared with
  constexpr double as_zero = 1e-10;  // of the jump at that offset: less is rounding
  for (int seed = 0; seed < probes; ++seed) {
    Probe probe{model, seed, variable};
    probe.value = -probe(line->rest) / probe(line->slope);
    const double at_kink = std::abs(probe(jump));
    probe.value += offset * (1 + std::abs(probe.value));
    if (at_kink != 0 && !(at_kink <= as_zero * std::abs(probe(jump)))) return false;
  }
  return true;
}

// Returns the pairs of an equation of the block and a switch at which it has a kink in the block's own variables.
std::vector<std::pair<EquationId, int>> kinks_of(FlatModel& model, const TornLoop& loop) {
  std::set<VariableId> own(loop.iterated.begin(), loop.iterated.end());
  std::vector<EquationId> equations = loop.residuals;
  for (const Solved& solved : loop.inner) {
    own.insert(solved.variable);
    equations.push_back(solved.equation);
  }
  std::vector<std::pair<EquationId, int>> kinks;
  for (const EquationId id : equations) {
    const Expr residual = model.equations[id].residual;
    for (const int owner : model.graph.leaves(residual, Op::held)) {
      const Expr live = model.switches[owner].live;
      if (model.graph[live].op != Op::less && model.graph[live].op != Op::less_equal) continue;
      if (std::ranges::count(model.graph.leaves(live, Op::held), owner) > 0) continue;
      const std::vector<VariableId> compared = model.graph.leaves(live, Op::variable);
      const auto variable = std::ranges::find_if(compared, [&](VariableId each) { return own.contains(each); });
      if (variable != compared.end() && model.equations[id].differentiated == 0 &&
          is_continuous_at(model, residual, owner, *variable)) {
        kinks.emplace_back(id, owner);
      }
    }
  }
  return kinks;
}

// A switch that nothing reads any more is made constant, so that it causes no events.
void silence_unread(FlatModel& model, const Constraints& constraints, std::set<int> switches) {
  Rewriter note(model.graph, reads::events, [&](Expr expr) {
    if (model.graph[expr].op == Op::held) switches.erase(model.graph[expr].id());
    return expr;
  });
  model.rewrite(std::ref(note));
  std::ranges::for_each(constraints.slopes, std::ref(note));
  for (const int owner : switches) model.switches[owner].live = Expr::zero;
}

}  // namespace

bool release_continuous_kinks(FlatModel& model, const SortedSystem& sorted, const Constraints& constraints) {
  if (model.switches.empty()) return false;
  std::set<int> released;
  for (const TornLoop& loop : sorted.blocks) {
    for (const auto& [equation, owner] : kinks_of(model, loop)) {
      Expr& residual = model.equations[equation].residual;
      residual = with_switch(model.graph, residual, owner, model.switches[owner].live);
      released.insert(owner);
    }
  }
  if (released.empty()) return false;
  silence_unread(model, constraints, std::move(released));
  return true;
}

}  // namespace sensim
