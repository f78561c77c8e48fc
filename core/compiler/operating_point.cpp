#include "core/compiler/operating_point.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <utility>

#include "core/compiler/latest_event.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

Expr new_tunable(FlatModel& model) {
  model.tunables.emplace_back();
  return model.graph.leaf(Op::parameter, static_cast<int>(model.tunables.size()) - 1);
}

Expr since(Graph& graph, double time) { return graph.subtract(graph.leaf(Op::time), graph.constant(time)); }

// Makes a Taylor polynomial about `time`, whose value and derivatives there are new tunables.
Expr new_perturbation(FlatModel& model, double time) {
  Graph& graph = model.graph;
  Expr sum = Expr::zero;
  Expr term = Expr::one;
  for (int order = 0; order < perturbation_orders; ++order) {
    sum = graph.add(sum, graph.multiply(new_tunable(model), term));
    term = graph.multiply(term, graph.divide(since(graph, time), graph.constant(order + 1)));
  }
  return sum;
}

Rewriter adding(Graph& graph, int tunable, Expr term) {
  const Expr leaf = graph.leaf(Op::parameter, tunable);
  return {graph, reads::parameters,
          [&graph, leaf, term](Expr expr) { return expr == leaf ? graph.add(leaf, term) : expr; }};
}

void perturb(FlatModel& model, int input, Expr by) {
  Rewriter rewriter = adding(model.graph, input, by);
  model.rewrite(std::ref(rewriter));
}

// A state with der(x) = 0, such as an unused term of a PID controller, is fixed at its start value so that it adds
// no pole.
void fix_idle_states(FlatModel& model) {
  Graph& graph = model.graph;
  std::map<Expr, Expr> fixed;  // from the residual der(x) to the one that replaces it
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

void freeze_at_operating_point(FlatModel& model, double time, std::optional<int> input) {
  put_latest_event_long_ago(model);
  fix_idle_states(model);
  Graph& graph = model.graph;
  model.first_perturbation = static_cast<int>(model.tunables.size());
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
  // A delay is listed after any delays within its own input, so those have already been replaced.
  for (const Delay& delay : std::exchange(model.delays, {})) {
    passed[delay.curve] = graph.add(hold(delay.input), new_perturbation(model, time));
    model.outputs.push_back({"", delay.input, {}, delay.origin});
    model.outputs.push_back({"", delay.time, {}, delay.origin});
    ++model.perturbed_delays;
  }
  model.rewrite(std::ref(hold));
  if (input) perturb(model, *input, new_perturbation(model, time));
}

bool is_drive(FlatModel& model, int tunable) {
  Graph& graph = model.graph;
  const auto reads_it = [&](Expr expr) {
    return graph.depends(expr, reads::parameters) &&
           std::ranges::count(graph.leaves(expr, Op::parameter), tunable) > 0;
  };
  const auto is_law = [&](const Equation& equation) {
    return reads_it(equation.residual) && graph.leaves(equation.residual, Op::variable).size() > 1;
  };
  const auto is_guessed = [&](const Variable& variable) {
    return variable.guess != Expr::none && reads_it(variable.guess);
  };
  return std::ranges::none_of(model.equations, is_law) && std::ranges::none_of(model.variables, is_guessed) &&
         std::ranges::none_of(model.start_values, reads_it, &StartValue::value);
}

void perturb_drive(FlatModel& model, double time, int tunable) {
  Rewriter rewriter = adding(model.graph, tunable, new_perturbation(model, time));
  for (Equation& equation : model.equations) equation.residual = rewriter(equation.residual);
}

void freeze_and_add_sine(FlatModel& model, double time, int input) {
  Graph& graph = model.graph;
  Rewriter hold(graph, reads::time, [&](Expr expr) {
    const Node node = graph[expr];
    if (node.op == Op::time) return graph.constant(time);
    if (!reads_curve(node.op) || model.tables[node.id()] != nullptr) return expr;
    // A delay must still advance through its history, so the time that was just frozen in its argument is restored.
    std::array operands = node.slots;
    Expr& then = operands[node.op == Op::curve_value ? 1 : 0];
    if (!graph.depends(then, reads::time)) then = graph.add(then, since(graph, time));
    return graph.remake(node, operands);
  });
  const std::optional<Expr> event_time = time_of_latest_event(model);
  model.rewrite(std::ref(hold));
  if (event_time) unfreeze_time_since_event(model, *event_time, time);
  const Expr amplitude = new_tunable(model);
  const Expr angular_frequency = graph.multiply(graph.constant(2 * std::numbers::pi), new_tunable(model));
  const Expr sine =
      graph.multiply(amplitude, graph.make(Op::sin, graph.multiply(angular_frequency, since(graph, time))));
  // At the start itself the sine has no slope yet, or a model that takes its derivative would have no steady state.
  const Expr started = graph.leaf(Op::held, static_cast<int>(model.switches.size()));
  model.switches.push_back({graph.make(Op::less, Expr::zero, since(graph, time)), {&model.diagram->yaml.where}});
  perturb(model, input, graph.make(Op::select, started, sine, Expr::zero));
}

}  // namespace sensim
