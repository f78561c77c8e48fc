#include "core/compiler/variants.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "core/base/error.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Undoes index reduction.
FlatModel as_written(const IndexReduced& reduced) {
  FlatModel model = reduced.model;
  std::erase_if(model.equations, [](const Equation& equation) { return equation.differentiated > 0; });
  model.variables.resize(reduced.constraints.first_added);
  for (Variable& variable : model.variables) {
    if (variable.rate >= reduced.constraints.first_added) variable.rate = no_index;
  }
  return model;
}

}  // namespace

std::vector<Expr> leaves_in_coefficients(const System& system, std::size_t block) {
  Graph graph = system.model.graph;
  const TornLoop& torn = system.sorted.blocks[block];
  std::set<VariableId> own(torn.iterated.begin(), torn.iterated.end());
  std::vector<EquationId> equations = torn.residuals;
  for (const Solved& solved : torn.inner) {
    own.insert(solved.variable);
    equations.push_back(solved.equation);
  }
  std::vector<Expr> coefficients;
  for (const EquationId id : equations) {
    for (const auto [leaf, slope] : gradient(graph, system.model.equations[id].residual, reads::variables)) {
      if (!own.contains(graph[leaf].id())) continue;
      coefficients.push_back(replace_leaves(graph, slope, reads::variables, [&](Expr variable) {
        const Expr solution = system.solutions[graph[variable].id()];
        return graph.depends(solution, reads::continuous) ? variable : solution;
      }));
    }
  }
  std::vector<Expr> leaves =
      graph.cone(coefficients, [&](Expr each) { return graph.depends(each, reads::events); });
  std::erase_if(leaves, [&](Expr each) { return graph[each].op != Op::held && graph[each].op != Op::discrete; });
  return leaves;
}

std::shared_ptr<const System> with_structure(const System& base, const Structure& structure) {
  FlatModel model = as_written(*base.index_reduced);
  const auto fixed_in = [&structure](Graph& graph) {
    return Rewriter(graph, reads::events, [&](Expr expr) {
      return structure.contains(expr) ? graph.constant(structure.at(expr)) : expr;
    });
  };
  // A signal that carries the switch's position to its equation becomes a constant there too.
  Graph solved = base.model.graph;
  Rewriter fix_solution = fixed_in(solved);
  std::vector<std::optional<double>> constants(model.variables.size());
  std::vector<bool> defines_constant(base.model.equations.size());
  for (const TornLoop& block : base.sorted.blocks) {
    for (const Solved& each : block.inner) {
      const Expr solution = base.solutions[each.variable];
      if (std::cmp_greater_equal(each.variable, constants.size()) || solved[solution].reads != reads::events) {
        continue;
      }
      const std::optional<double> value = solved.constant_of(fix_solution(solution));
      if (!value || !std::isfinite(*value)) continue;
      constants[each.variable] = value;
      defines_constant[each.equation] = true;
    }
  }
  Graph& graph = model.graph;
  Rewriter fix_leaves = fixed_in(graph);
  Rewriter fix_signals(graph, reads::variables, [&](Expr expr) {
    const bool is_constant = graph[expr].op == Op::variable && constants[graph[expr].id()];
    return is_constant ? graph.constant(*constants[graph[expr].id()]) : expr;
  });
  for (std::size_t id = 0; id < model.equations.size(); ++id) {
    Expr& residual = model.equations[id].residual;
    residual = fix_leaves(defines_constant[id] ? residual : fix_signals(residual));
  }
  try {
    auto reduced = std::make_shared<IndexReduced>(IndexReduced{.model = std::move(model), .structure = structure});
    reduced->constraints = reduce_index(reduced->model);
    const Dummies dummies = first_dummies(reduced->model, reduced->constraints);
    return with_dummies(reduced, dummies);
  } catch (const InputError&) {
    return nullptr;
  }
}

Homotopy with_offsets(const System& system) {
  auto reduced = std::make_shared<IndexReduced>(*system.index_reduced);
  FlatModel& model = reduced->model;
  Graph& graph = model.graph;
  const auto add_tunable = [&] {
    model.tunables.emplace_back();
    return graph.leaf(Op::parameter, static_cast<int>(model.tunables.size() - 1));
  };
  Homotopy homotopy;
  const std::vector<EquationId>& derivatives = reduced->constraints.derivatives;
  for (std::size_t id = 0; id < derivatives.size(); ++id) {
    if (derivatives[id] == no_index || derivatives[derivatives[id]] != no_index) continue;
    Expr& constraint = model.equations[id].residual;
    Expr& derivative = model.equations[derivatives[id]].residual;
    homotopy.residuals.push_back(constraint);
    constraint = graph.subtract(constraint, add_tunable());
    derivative = graph.add(derivative, add_tunable());
  }
  homotopy.system = with_dummies(reduced, system.dummies);
  return homotopy;
}

}  // namespace sensim
