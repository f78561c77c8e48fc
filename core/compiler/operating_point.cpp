#include "core/compiler/operating_point.hpp"

#include <map>
#include <numbers>
#include <utility>

#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

Expr new_tunable(FlatModel& model) {
  model.tunables.emplace_back();
  return model.graph.leaf(Op::parameter, static_cast<int>(model.tunables.size()) - 1);
}

Expr since(Graph& graph, double time) { return graph.subtract(graph.leaf(Op::time), graph.constant(time)); }

Expr new_probe(FlatModel& model, double time) {
  Graph& graph = model.graph;
  Expr sum = Expr::zero;
  Expr term = Expr::one;
  for (int order = 0; order < probe_orders; ++order) {
    sum = graph.add(sum, graph.multiply(new_tunable(model), term));
    term = graph.multiply(term, graph.divide(since(graph, time), graph.constant(order + 1)));
  }
  return sum;
}

void disturb(FlatModel& model, int input, Expr by) {
  Graph& graph = model.graph;
  const Expr leaf = graph.leaf(Op::parameter, input);
  Rewriter rewriter(graph, reads::parameters, [&](Expr expr) { return expr == leaf ? graph.add(leaf, by) : expr; });
  model.rewrite(std::ref(rewriter));
}

// What is written der(x) = 0, as the unused terms of a PID controller are, is a constant and should have no pole.
void fix_idle_states(FlatModel& model) {
  Graph& graph = model.graph;
  std::map<Expr, Expr> fixed;  // by the residual that says so
  for (const StartValue& start : model.start_values) {
    const Variable& variable = model.variables[start.written];
    if (variable.rate == no_index || variable.assigned || graph.depends(start.value, reads::changing)) continue;
    fixed[graph.variable(variable.rate)] = graph.subtract(start.variable, start.value);
  }
  for (Equation& equation : model.equations) {
    if (const auto found = fixed.find(equation.residual); found != fixed.end()) equation.residual = found->second;
  }
}

}  // namespace

void hold_for_small_signals(FlatModel& model, double time, std::optional<int> input) {
  fix_idle_states(model);
  Graph& graph = model.graph;
  model.first_probe = static_cast<int>(model.tunables.size());
  std::map<int, Expr> passed;  // by curve
  Rewriter hold(graph, reads::time, [&](Expr expr) {
    const Node node = graph[expr];
    if (node.op == Op::time) return graph.constant(time);
    if (!reads_curve(node.op) || !passed.contains(node.id())) return expr;
    if (node.op != Op::curve_value) return Expr::one;
    Expr value = passed.at(node.id());
    for (int order = 0; order < node.order; ++order) {
      value = time_derivative(graph, value, [&](int variable) { return graph.variable(model.rate_of(variable)); });
    }
    return value;
  });
  // A delay is listed after those within its own input.
  for (const Delay& delay : std::exchange(model.delays, {})) {
    passed[delay.curve] = graph.add(hold(delay.input), new_probe(model, time));
    model.outputs.push_back({"", delay.input, {}, delay.origin});
    model.outputs.push_back({"", delay.time, {}, delay.origin});
    ++model.probed_delays;
  }
  model.rewrite(std::ref(hold));
  if (input) disturb(model, *input, new_probe(model, time));
}

void hold_and_add_sine(FlatModel& model, double time, int input) {
  Graph& graph = model.graph;
  Rewriter hold(graph, reads::time, [&](Expr expr) {
    const Node node = graph[expr];
    if (node.op == Op::time) return graph.constant(time);
    if (!reads_curve(node.op) || model.tables[node.id()] != nullptr) return expr;
    // A delay goes on reading the time, which has just been taken from it.
    std::array operands = node.slots;
    Expr& then = operands[node.op == Op::curve_value ? 1 : 0];
    if (!graph.depends(then, reads::time)) then = graph.add(then, since(graph, time));
    return graph.remake(node, operands);
  });
  model.rewrite(std::ref(hold));
  const Expr amplitude = new_tunable(model);
  const Expr turning = graph.multiply(graph.constant(2 * std::numbers::pi), new_tunable(model));
  disturb(model, input,
          graph.multiply(amplitude, graph.make(Op::sin, graph.multiply(turning, since(graph, time)))));
}

}  // namespace sensim
