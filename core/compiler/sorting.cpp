#include "core/compiler/sorting.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/compiler/matching.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Finds the strongly connected components by Tarjan's algorithm, without recursion. Each is reported after those
// that it depends on.
template <class Report>
void components(const Pattern& pattern, const Matching& matching, const Report& report) {
  constexpr int finished = std::numeric_limits<int>::max();
  struct Frame {
    int row;
    int number;
    std::size_t next = 0;
  };
  std::vector<int> lowest(pattern.size());
  std::vector<int> open;
  std::vector<Frame> path;
  int count = 0;
  const auto enter = [&](int row) {
    lowest[row] = ++count;
    open.push_back(row);
    path.push_back({row, count});
  };
  for (int root = 0; root < static_cast<int>(pattern.size()); ++root) {
    if (lowest[root] == 0) enter(root);
    while (!path.empty()) {
      Frame& frame = path.back();
      if (frame.next < pattern[frame.row].size()) {
        const int needed = matching.row_of(pattern[frame.row][frame.next]);
        if (lowest[needed] == 0) {
          enter(needed);
        } else {
          lowest[frame.row] = std::min(lowest[frame.row], lowest[needed]);
          ++frame.next;
        }
        continue;
      }
      if (lowest[frame.row] == frame.number) {
        std::vector<int> rows;
        do {
          lowest[rows.emplace_back(open.back())] = finished;
          open.pop_back();
        } while (rows.back() != frame.row);
        std::ranges::sort(rows);
        report(rows);
      }
      path.pop_back();
    }
  }
}

void require_assignable(const FlatModel& model) {
  for (const Event& event : model.events) {
    for (const Assignment& assignment : event.assignments) {
      const Variable& target = model.variables[assignment.target];
      if (!target.unknown || target.rate != no_index) continue;
      model.refuse(assignment.origin,
                   fmt::format("equations determine '{}' at every instant, so an event cannot set it",
                               model.name_of(assignment.target)),
                   "An event can set a state, or a variable that has no equation.");
    }
  }
}

}  // namespace

SortedSystem sort_equations(FlatModel& model, const Dummies& dummies) {
  Graph& graph = model.graph;
  SortedSystem sorted;
  std::vector<bool> is_state(model.variables.size());
  for (VariableId id = 0; id < static_cast<VariableId>(is_state.size()); ++id) {
    const Variable& variable = model.variables[id];
    is_state[id] =
        variable.unknown && variable.rate != no_index && !std::ranges::binary_search(dummies, variable.rate);
    if (is_state[id]) sorted.states.push_back(id);
  }
  require_assignable(model);

  Pattern pattern;
  pattern.reserve(model.equations.size());
  for (const Equation& equation : model.equations) {
    std::erase_if(pattern.emplace_back(graph.leaves(equation.residual, Op::variable)),
                  [&](int id) { return is_state[id]; });
  }
  Matching matching(pattern, model.variables.size());
  matching.pair_forced();
  for (EquationId id = 0; id < static_cast<EquationId>(pattern.size()); ++id) {
    if (matching.augment(id)) continue;
    model.refuse(model.equations[id].origin, "this equation cannot be solved for any unknown",
                 "See whether it repeats another, or its unknown stands only in a condition.");
  }
  for (VariableId id = 0; id < static_cast<VariableId>(is_state.size()); ++id) {
    if (!model.variables[id].unknown || is_state[id] || matching.row_of(id) != Matching::free) continue;
    model.refuse(model.origin_of(id), fmt::format("no equation determines {}", model.name_of(id)), "Add one.");
  }

  components(pattern, matching, [&](const std::vector<EquationId>& equations) {
    std::vector<VariableId> variables(equations.size());
    std::ranges::transform(equations, variables.begin(), [&](EquationId id) { return matching.column_of(id); });
    if (equations.size() == 1) {
      const Equation& equation = model.equations[equations[0]];
      if (const std::optional<Affine> form = affine_in(graph, equation.residual, graph.variable(variables[0]))) {
        if (form->slope == Expr::zero) {
          model.refuse(
              equation.origin,
              fmt::format("'{}' cancels out of the equation that must determine it", model.name_of(variables[0])),
              "Correct the equation, or the gain around the loop.");
        }
        sorted.blocks.push_back(
            {{}, {{variables[0], equations[0], graph.divide(graph.negate(form->rest), form->slope)}}});
        return;
      }
    }
    std::ranges::sort(variables);
    sorted.blocks.push_back(tear(model, equations, variables));
  });
  return sorted;
}

}  // namespace sensim
