#include "core/compiler/impulses.hpp"

#include <algorithm>

#include "core/compiler/latest_event.hpp"

namespace sensim {

std::vector<VariableId> variables_that_must_not_jump(FlatModel& model, const SortedSystem& sorted,
                                                     bool has_ideal_switches) {
  std::vector<bool> drives(model.variables.size(), has_ideal_switches);
  for (const VariableId state : sorted.states) drives[model.variables[state].rate] = true;
  const auto mark_variables_of = [&](EquationId id) {
    if (absorbs_jumps(model, model.equations[id])) return;
    for (const VariableId each : model.graph.leaves(model.equations[id].residual, Op::variable)) {
      drives[each] = true;
    }
  };
  for (auto block = sorted.blocks.rbegin(); block != sorted.blocks.rend(); ++block) {
    if (std::ranges::none_of(block->iterated, [&](VariableId id) { return drives[id]; }) &&
        std::ranges::none_of(block->inner, [&](const Solved& each) { return drives[each.variable]; })) {
      continue;
    }
    for (const Solved& solved : block->inner) mark_variables_of(solved.equation);
    std::ranges::for_each(block->residuals, mark_variables_of);
  }
  std::vector<VariableId> found;
  for (VariableId id = 0; id < static_cast<VariableId>(drives.size()); ++id) {
    if (!drives[id] || !model.variables[id].unknown) continue;
    // A second derivative has an impulse if either the variable or its rate jumps.
    for (VariableId of = model.variables[id].rate_of;
         of != no_index && !std::ranges::binary_search(sorted.states, of); of = model.variables[of].rate_of) {
      found.push_back(of);
    }
  }
  std::ranges::sort(found);
  found.erase(std::ranges::unique(found).begin(), found.end());
  return found;
}

}  // namespace sensim
