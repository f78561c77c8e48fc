#include "core/compiler/flat_model.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "core/symbolic/print.hpp"

namespace sensim {
namespace {

std::string element_name(const std::string& owner, const Member& member, int element) {
  const std::string name = element == 0 ? member.name : fmt::format("{}({})", member.name, element);
  return owner.empty() ? name : owner + "." + name;
}

}  // namespace

std::string FlatModel::path_of(InstanceId instance) const {
  const Instance& at = instances[instance];
  return at.parent == no_index ? "" : element_name(path_of(at.parent), *at.block, at.element);
}

std::string FlatModel::name_of(VariableId variable) const {
  const Variable& at = variables[variable];
  if (at.rate_of != no_index) return fmt::format("der({})", name_of(at.rate_of));
  const std::string name = element_name(path_of(at.instance), *at.member, at.element);
  return at.field == nullptr ? name : name + "." + at.field->name;
}

std::vector<std::string> FlatModel::names_of(const std::vector<VariableId>& ids) const {
  std::vector<std::string> names;
  names.reserve(ids.size());
  for (const VariableId id : ids) names.push_back(name_of(id));
  const std::unordered_set<VariableId> named(ids.begin(), ids.end());
  for (VariableId id = 0; id < static_cast<VariableId>(variables.size()); ++id) {
    const Variable& alias = variables[id];
    const bool declared = alias.instance == 0 && alias.member->kind == Member::Kind::variable;
    if (declared && named.contains(alias.merged_into)) names.push_back(name_of(id));
  }
  return names;
}

Origin FlatModel::origin_of(VariableId variable) const {
  return {&variables[variable].member->where, variables[variable].instance};
}

std::string FlatModel::text_of(Expr expr) const {
  return print(graph, expr, [this](const Node& leaf) {
    switch (leaf.op) {
      case Op::parameter: return tunables[leaf.id()].path;
      case Op::discrete: return name_of(discrete[leaf.id()]);
      case Op::previous: return fmt::format("pre({})", text_of(previous[leaf.id()]));
      case Op::held: return fmt::format("[{}]", switches[leaf.id()].origin.where->text());
      default: return name_of(leaf.id());
    }
  });
}

Diagnostic FlatModel::blame(Origin origin, std::string message, Advice advice) const {
  Diagnostic diagnostic{*origin.where, std::move(message), std::move(advice), {}};
  if (origin.instance != 0) {
    diagnostic.message = fmt::format("in '{}': {}", path_of(origin.instance), diagnostic.message);
  }
  if (!diagnostic.where.is_built_in()) return diagnostic;
  for (InstanceId at = origin.instance; at != 0; at = instances[at].parent) {
    if (instances[at].block->where.is_built_in()) continue;
    diagnostic.notes.push_back({diagnostic.where, "in the block's definition"});
    diagnostic.where = instances[at].block->where;
    break;
  }
  return diagnostic;
}

void FlatModel::refuse(Origin origin, std::string message, Advice advice) const {
  throw InputError(blame(origin, std::move(message), std::move(advice)));
}

VariableId FlatModel::rate_of(VariableId variable) {
  if (variables[variable].rate == no_index) {
    Variable rate = variables[variable];
    rate.rate_of = variable;
    rate.assigned = rate.may_be_discrete = false;
    rate.guess = rate.nominal = Expr::none;
    rate.dimension = rate.dimension / time_dimension;
    variables[variable].rate = static_cast<VariableId>(variables.size());
    variables.push_back(rate);
  }
  return variables[variable].rate;
}

VariableId FlatModel::base_of(VariableId variable) const {
  while (variables[variable].rate_of != no_index) variable = variables[variable].rate_of;
  return variable;
}

double FlatModel::value_of(Expr expr) {
  return evaluate(graph, expr, [this](const Node& leaf, double, double) { return tunables[leaf.id()].value; });
}

double FlatModel::fix_value_of(Expr expr) {
  if (graph.depends(expr, reads::parameters)) {
    for (const int tunable : graph.leaves(expr, Op::parameter)) tunables[tunable].is_structural = true;
  }
  return value_of(expr);
}

void FlatModel::rewrite(const std::function<Expr(Expr)>& change, bool equations_too) {
  const auto each = [&](auto& items, auto... fields) {
    for (auto& item : items) ((item.*fields = item.*fields == Expr::none ? Expr::none : change(item.*fields)), ...);
  };
  if (equations_too) each(equations, &Equation::residual);
  each(switches, &Switch::live);
  each(events, &Event::condition);
  for (Event& event : events) each(event.assignments, &Assignment::value);
  each(checks, &Check::condition);
  each(start_values, &StartValue::variable, &StartValue::value);
  each(delays, &Delay::input, &Delay::time);
  each(outputs, &Output::value);
  for (Expr& expr : previous) expr = change(expr);
}

}  // namespace sensim
