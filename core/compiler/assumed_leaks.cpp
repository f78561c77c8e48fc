#include "core/compiler/assumed_leaks.hpp"

#include <algorithm>
#include <map>

namespace sensim {
namespace {

// A sealed leak is this share of what it was. It is not zero, which would leave a node between two of them open.
constexpr double sealed_share = 1e-30;

struct AssumedLeak {
  const Member* parameter;
  double value;  // in SI
  double sealed_value;
  Expr replacement = Expr::none;
};

bool is_in_library(const Location& where) { return where.file && where.file->built_in; }

std::optional<AssumedLeak> assumed_leak_of(const Instance& instance) {
  if (instance.block == nullptr || !is_in_library(instance.definition->yaml.where)) return std::nullopt;
  const bool is_resistance = instance.definition->name == "electrical_switch";
  const Member* parameter = instance.definition->find(is_resistance ? "open" : "leakage");
  if (parameter == nullptr || !parameter->value) return std::nullopt;
  const Argument* given = instance.block->find_argument(parameter->name);
  if (given != nullptr && !is_in_library(given->where)) return std::nullopt;
  // An orifice is a valve that never shuts.
  const Argument* opening = instance.block->find_argument("opening");
  if (opening != nullptr && opening->value.kind == Syntax::Kind::number && opening->value.value >= 1 &&
      !opening->value.unit) {
    return std::nullopt;
  }
  const Syntax& written = given != nullptr ? given->value : *parameter->value;
  if (written.kind != Syntax::Kind::number || written.value == 0) return std::nullopt;
  const double value = written.unit ? written.unit->to_si(written.value) : written.value;
  return AssumedLeak{parameter, value, is_resistance ? value / sealed_share : value * sealed_share};
}

}  // namespace

void make_leaks_sealable(FlatModel& model) {
  Graph& graph = model.graph;
  std::map<InstanceId, AssumedLeak> leaks;
  for (InstanceId id = 0; id < std::ssize(model.instances); ++id) {
    if (const std::optional<AssumedLeak> leak = assumed_leak_of(model.instances[id])) leaks.emplace(id, *leak);
  }
  for (Equation& equation : model.equations) {
    const auto found = leaks.find(equation.origin.instance);
    if (found == leaks.end()) continue;
    AssumedLeak& leak = found->second;
    const auto replacement = [&] {
      if (leak.replacement != Expr::none) return leak.replacement;
      const Expr seal = graph.leaf(Op::held, static_cast<int>(model.switches.size()));
      model.switches.push_back({seal, {&leak.parameter->where, found->first}});
      return leak.replacement =
                 graph.make(Op::select, seal, graph.constant(leak.sealed_value), graph.constant(leak.value));
    };
    // Parameters have become numbers. Another may have the same value, so the leak is also known by its place:
    // directly beside a variable, or in a choice.
    const std::vector<Expr> nodes = graph.cone(equation.residual, reads::changing);
    std::map<Expr, Expr> rewritten;
    for (const Expr expr : nodes) {
      const Node node = graph[expr];
      const auto is_variable = [&](Expr operand) { return graph[operand].op == Op::variable; };
      const bool may_hold_leak = node.op == Op::select || std::ranges::any_of(node.operands(), is_variable);
      std::array<Expr, 3> operands{};
      std::ranges::transform(node.operands(), operands.begin(), [&](Expr operand) {
        if (may_hold_leak && graph.constant_of(operand) == leak.value) return replacement();
        return rewritten.contains(operand) ? rewritten.at(operand) : operand;
      });
      if (!std::ranges::equal(node.operands(), std::span(operands).first(node.operands().size()))) {
        rewritten[expr] = graph.remake(node, operands);
      }
    }
    if (rewritten.contains(equation.residual)) equation.residual = rewritten.at(equation.residual);
  }
}

std::vector<int> leak_seals(const FlatModel& model) {
  std::vector<int> seals;
  for (int id = 0; id < std::ssize(model.switches); ++id) {
    const Node& live = model.graph[model.switches[id].live];
    if (live.op == Op::held && live.id() == id) seals.push_back(id);
  }
  return seals;
}

}  // namespace sensim
