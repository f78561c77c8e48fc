#include "solvers/evaluation/variable_values.hpp"

namespace sensim {
namespace {

double value_of_node(const Evaluator& evaluator, const Node& node, const std::array<double, 3>& in,
                     std::span<const double> variables) {
  const Layout& layout = evaluator.system().layout;
  const Registers& registers = evaluator.registers;
  switch (node.op) {
    case Op::constant: return node.value();
    case Op::time: return evaluator.time();
    case Op::time_resolution: return registers.at(layout.time_resolution);
    case Op::parameter: return registers.at(layout.parameters + node.id());
    case Op::variable: return variables[node.id()];
    case Op::discrete: return registers.at(layout.discrete + node.id());
    case Op::previous: return registers.at(layout.previous + node.id());
    case Op::held: return registers.at(layout.held + node.id());
    case Op::segment: return registers.curves[node.id()]->segment(in[0]);
    case Op::knot: return registers.curves[node.id()]->knot(in[0]);
    case Op::curve_value: return registers.curves[node.id()]->value(in[0], in[1], node.order);
    default: return apply(node.op, in[0], in[1], in[2]);
  }
}

}  // namespace

std::vector<double> interpret(const Evaluator& evaluator, std::span<const Expr> roots,
                              std::span<const double> variables) {
  // Threads share the graph, so its own traversals cannot be used.
  const Graph& graph = evaluator.system().model.graph;
  std::vector<bool> needed(graph.size());
  for (const Expr root : roots) {
    if (root != Expr::none) needed[index(root)] = true;
  }
  for (std::size_t i = graph.size(); i-- > 0;) {
    if (!needed[i]) continue;
    for (const Expr operand : graph[static_cast<Expr>(i)].operands()) needed[index(operand)] = true;
  }
  std::vector<double> values(graph.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!needed[i]) continue;
    const Node& node = graph[static_cast<Expr>(i)];
    std::array<double, 3> in{};
    std::ranges::transform(node.operands(), in.begin(), [&](Expr operand) { return values[index(operand)]; });
    values[i] = value_of_node(evaluator, node, in, variables);
  }
  std::vector<double> results;
  results.reserve(roots.size());
  for (const Expr root : roots) results.push_back(root == Expr::none ? not_a_number : values[index(root)]);
  return results;
}

std::vector<double> variable_values(const Evaluator& evaluator) {
  const System& system = evaluator.system();
  std::vector<double> unknowns(system.model.variables.size());
  for (int i = 0; i < system.size(); ++i) {
    if (system.unknowns[i] != no_index) unknowns[system.unknowns[i]] = evaluator.registers.at(i);
  }
  return interpret(evaluator, system.solutions, unknowns);
}

std::vector<double> renumbered(std::span<const double> values, const System& from, const System& to) {
  std::vector<double> result(to.model.variables.size(), not_a_number);
  for (VariableId base = 0; base < to.constraints.first_added; ++base) {
    for (VariableId there = base, here = base; there != no_index && here != no_index;) {
      result[there] = values[here];
      there = to.model.variables[there].rate;
      here = from.model.variables[here].rate;
    }
  }
  return result;
}

}  // namespace sensim
