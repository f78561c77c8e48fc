#include "core/compiler/positive_feedback.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/compiler/tangent.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

constexpr std::string_view positive_feedback_text =
    "the feedback is positive, so a real amplifier would run to a rail, where this ideal one stays balanced; "
    "exchange plus and minus, or give it a bandwidth and rails";

// Each check solves its loop anew, at a cost that grows as the cube of the iteration variables.
constexpr std::size_t most_iterated_around_amplifier = 30;

}  // namespace

bool is_amplifier_law(const FlatModel& model, const Equation& equation) {
  const Definition& type = *model.instances[equation.origin.instance].definition;
  return type.name == "op_amp" && type.yaml.where.file->built_in &&
         equation.origin.where == &type.equations.back().item.where;
}

void add_feedback_checks(FlatModel& model) {
  std::unordered_map<InstanceId, Origin> laws;
  for (const Equation& equation : model.equations) {
    if (is_amplifier_law(model, equation)) laws[equation.origin.instance] = equation.origin;
  }
  for (VariableId id = 0; !laws.empty() && id < static_cast<VariableId>(model.variables.size()); ++id) {
    const Variable& variable = model.variables[id];
    const bool has_no_lag = variable.rate == no_index && variable.rate_of == no_index;
    if (!laws.contains(variable.instance) || variable.member->name != "x" || !has_no_lag) continue;
    model.checks.push_back(
        {model.graph.variable(id), std::string(positive_feedback_text), false, laws.at(variable.instance)});
  }
}

void complete_feedback_checks(FlatModel& model, const SortedSystem& sorted) {
  struct Amplifier {
    Check* check;
    const TornLoop* block = nullptr;
    EquationId law = no_index;
  };
  std::map<InstanceId, Amplifier> amplifiers;
  for (Check& check : model.checks) {
    if (check.text == positive_feedback_text) amplifiers[check.origin.instance] = {&check};
  }
  if (amplifiers.empty()) return;
  // Where capacitors close the loop, index reduction has differentiated the law. Its highest derivative is the one
  // that keeps their charges.
  for (const TornLoop& block : sorted.blocks) {
    const auto consider = [&](EquationId id) {
      const Equation& equation = model.equations[id];
      const auto found = amplifiers.find(equation.origin.instance);
      if (found == amplifiers.end() || found->second.check->origin.where != equation.origin.where) return;
      Amplifier& amplifier = found->second;
      if (amplifier.law == no_index || model.equations[amplifier.law].differentiated < equation.differentiated) {
        amplifier = {amplifier.check, &block, id};
      }
    };
    for (const Solved& solved : block.inner) consider(solved.equation);
    std::ranges::for_each(block.residuals, consider);
  }

  Graph& graph = model.graph;
  const auto rate_of = [&](VariableId id) {
    const VariableId rate = model.variables[id].rate;
    return rate == no_index ? Expr::zero : graph.variable(rate);
  };
  for (const auto& entry : amplifiers) {
    const auto [check, block, law] = entry.second;
    Expr output = std::exchange(check->condition, Expr::one);
    if (block == nullptr || block->iterated.size() > most_iterated_around_amplifier) continue;
    for (int order = 0; order < model.equations[law].differentiated; ++order) {
      output = time_derivative(graph, output, rate_of);
    }
    Tangent tangent(model, Expr::zero);
    tangent.solve(*block, law);
    check->condition = graph.make(Op::logical_not, graph.make(Op::less, tangent.change_of(output), Expr::zero));
  }
}

}  // namespace sensim
