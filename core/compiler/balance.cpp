#include "core/compiler/balance.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/compiler/matching.hpp"

namespace sensim {
namespace {

// A message points at no more than this many equations, so that it stays readable.
constexpr std::size_t most_notes = 6;

// Returns the unmatched rows `left_over`, followed by the rows that alternating paths reach from them. Another
// maximum matching could have left any of these unmatched, so any may be at fault.
template <class Partner>
std::vector<int> alternating_reach(std::vector<int> left_over, const Pattern& pattern, const Partner& partner_of) {
  std::vector<bool> seen(pattern.size());
  for (const int each : left_over) seen[each] = true;
  for (std::size_t next = 0; next < left_over.size(); ++next) {
    for (const int other : pattern[left_over[next]]) {
      const int partner = partner_of(other);
      if (partner == Matching::free || seen[partner]) continue;
      seen[partner] = true;
      left_over.push_back(partner);
    }
  }
  return left_over;
}

// If a port's potential is undetermined, returns its domain's advice on the reference that the network lacks.
std::string missing_reference(const FlatModel& model, const std::vector<VariableId>& undetermined) {
  std::vector<bool> is_undetermined(model.variables.size());
  for (const VariableId id : undetermined) is_undetermined[id] = true;
  for (std::size_t id = 0; id < model.variables.size(); ++id) {
    const Variable& variable = model.variables[id];
    if (variable.field == nullptr ||
        !is_undetermined[variable.merged_into == no_index ? id : variable.merged_into]) {
      continue;
    }
    const Domain& domain = model.instances[variable.instance].definition->domain_of(*variable.member);
    if (variable.field < &domain.fields[domain.potentials] && !domain.reference.empty()) return domain.reference;
  }
  return {};
}

void note_equations(const FlatModel& model, const std::vector<EquationId>& equations, std::size_t from,
                    const std::string& text, Diagnostic& diagnostic) {
  for (std::size_t i = from; i < std::min(equations.size(), most_notes); ++i) {
    const Diagnostic note = model.blame(model.equations[equations[i]].origin, text);
    diagnostic.notes.push_back({note.where, note.message});
  }
}

[[noreturn]] void refuse_underdetermined(const FlatModel& model, const std::vector<VariableId>& undetermined,
                                         std::size_t missing, const std::vector<EquationId>& surplus) {
  const std::string names = list_of(model.names_of(undetermined), 12);
  Diagnostic diagnostic =
      model.blame(model.origin_of(undetermined[0]),
                  undetermined.size() == missing
                      ? fmt::format("no equation determines {}", names)
                      : fmt::format("{} too few to determine {}", count_of(missing, "equation"), names),
                  "Add an equation or a wire, or make a known value a parameter.");
  if (!surplus.empty()) {
    const std::string reference = missing_reference(model, undetermined);
    diagnostic.advice = "Another equation is to spare, which is the sign of a network with no reference. " +
                        (reference.empty() ? "Fix the value of one of these." : reference);
    note_equations(model, surplus, 0, "this equation adds nothing to the others, or contradicts them", diagnostic);
  }
  throw InputError(diagnostic);
}

[[noreturn]] void refuse_overdetermined(const FlatModel& model, const std::vector<EquationId>& surplus,
                                        std::size_t excess, const std::vector<VariableId>& claimed) {
  const Equation& first = model.equations[surplus[0]];
  std::string message = fmt::format("{} too many", count_of(excess, "equation"));
  message += claimed.empty()
                 ? ": others already determine everything in this one"
                 : fmt::format(": {} compete to determine {}", surplus.size(), list_of(model.names_of(claimed)));
  Diagnostic diagnostic =
      model.blame(first.origin, message,
                  "Remove one, or declare the unknown that it is for. Two ideal sources cannot hold one "
                  "node, and a start value belongs in 'initial'.");
  note_equations(model, surplus, 1, "this equation competes with it", diagnostic);
  throw InputError(diagnostic);
}

void make_discrete(FlatModel& model, const std::vector<VariableId>& discrete) {
  std::vector<int> numbers(model.variables.size(), no_index);
  for (const VariableId id : discrete) {
    numbers[id] = static_cast<int>(model.discrete.size());
    model.discrete.push_back(id);
    for (VariableId at = id; at != no_index; at = model.variables[at].rate) model.variables[at].unknown = false;
  }
  Graph& graph = model.graph;
  Rewriter rewriter(graph, reads::variables, [&](Expr expr) {
    const Node node = graph[expr];
    if (node.op != Op::variable || numbers[model.base_of(node.id())] == no_index) return expr;
    return numbers[node.id()] == no_index ? Expr::zero : graph.leaf(Op::discrete, numbers[node.id()]);
  });
  model.rewrite(std::ref(rewriter));
}

}  // namespace

void check_balance(FlatModel& model) {
  // A variable and its derivatives count as one unknown, so that the check holds for a DAE of any index.
  Pattern variables_of;
  variables_of.reserve(model.equations.size());
  for (const Equation& equation : model.equations) {
    std::vector<int>& row = variables_of.emplace_back(model.graph.leaves(equation.residual, Op::variable));
    for (int& id : row) id = model.base_of(id);
  }
  const Pattern equations_of = transpose(variables_of, model.variables.size());

  // A matched variable stays matched, so those that are least likely to be at fault go first.
  std::vector<VariableId> order;
  for (VariableId id = 0; id < static_cast<VariableId>(model.variables.size()); ++id) {
    if (model.variables[id].unknown && model.variables[id].rate_of == no_index) order.push_back(id);
  }
  std::ranges::stable_sort(order, {}, [&](VariableId id) {
    return std::pair{model.variables[id].may_be_discrete, model.variables[id].rate == no_index};
  });
  Matching matching(equations_of, model.equations.size());
  std::vector<VariableId> undetermined;
  std::vector<VariableId> discrete;
  std::size_t open_equations = model.equations.size();
  for (const VariableId id : order) {
    if (open_equations > 0 && matching.augment(id)) {
      --open_equations;
    } else {
      (model.variables[id].may_be_discrete ? discrete : undetermined).push_back(id);
    }
  }

  std::vector<EquationId> surplus;
  for (auto id = static_cast<EquationId>(model.equations.size()); id-- > 0;) {
    if (matching.row_of(id) == Matching::free) surplus.push_back(id);
  }
  surplus = alternating_reach(surplus, variables_of, [&](VariableId id) { return matching.column_of(id); });
  if (!undetermined.empty()) {
    refuse_underdetermined(
        model, alternating_reach(undetermined, equations_of, [&](EquationId id) { return matching.row_of(id); }),
        undetermined.size(), surplus);
  }
  if (!surplus.empty()) {
    std::vector<VariableId> claimed;
    for (std::size_t i = open_equations; i < surplus.size(); ++i) claimed.push_back(matching.row_of(surplus[i]));
    refuse_overdetermined(model, surplus, open_equations, claimed);
  }
  if (!discrete.empty()) make_discrete(model, discrete);
}

}  // namespace sensim
