#include "core/compiler/dependence.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/compiler/elimination.hpp"
#include "core/compiler/matching.hpp"
#include "core/compiler/positive_feedback.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Elimination stops after this many updates of entries. Any dependence not yet found is left to the solver, which
// reports a singular loop.
constexpr std::size_t most_work = 2'000'000;

// Marks the rows that cannot be part of a linear dependence, by repeatedly removing any row that is alone in one of
// its columns.
std::vector<bool> peel_singletons(const Pattern& pattern, std::size_t columns) {
  const Pattern rows_of = transpose(pattern, columns);
  std::vector<bool> peeled(pattern.size());
  std::vector<std::size_t> counts(columns);
  std::vector<int> lone;
  for (std::size_t column = 0; column < columns; ++column) {
    counts[column] = rows_of[column].size();
    if (counts[column] == 1) lone.push_back(static_cast<int>(column));
  }
  while (!lone.empty()) {
    const int column = lone.back();
    lone.pop_back();
    for (const int row : rows_of[column]) {
      if (peeled[row]) continue;
      peeled[row] = true;
      for (const int other : pattern[row]) {
        if (--counts[other] == 1) lone.push_back(other);
      }
    }
  }
  return peeled;
}

// Returns the weighted sum of `terms`. Like terms of linear expressions are collected, so that those which cancel
// disappear.
Expr collect_like_terms(FlatModel& model, const std::vector<std::pair<double, Expr>>& terms) {
  Graph& graph = model.graph;
  const LeafTest is_variable = [](const Node& leaf) { return leaf.op == Op::variable; };
  std::map<Expr, std::pair<double, double>> sums;  // the sum of the coefficients, and the largest
  const auto gather = [&](Expr expr, double coefficient) {
    auto& [sum, largest] = sums[expr];
    sum += coefficient;
    largest = std::max(largest, std::abs(coefficient));
  };
  for (const auto& [weight, expr] : terms) {
    const std::vector<Partial> partials = gradient(graph, expr, reads::variables);
    const bool linear = is_affine(graph, expr, is_variable) && std::ranges::all_of(partials, [&](Partial each) {
                          return graph.constant_of(each.derivative).has_value();
                        });
    gather(linear ? without(graph, expr, is_variable) : expr, weight);
    for (const Partial partial : linear ? partials : std::vector<Partial>{}) {
      gather(partial.leaf, weight * *graph.constant_of(partial.derivative));
    }
  }
  Expr total = Expr::zero;
  // A sum this small, relative to its largest term, is rounding error.
  constexpr double rounding = 1e-14;
  for (const auto& [expr, sum] : sums) {
    if (std::abs(sum.first) > rounding * sum.second) {
      total = graph.add(total, graph.multiply(graph.constant(sum.first), expr));
    }
  }
  return total;
}

// Whether the equations that formed a reduced row include the law of an amplifier, and outnumber their unknowns.
// Index reduction finds such a set by itself, and keeps the law whole.
bool is_left_to_index_reduction(const FlatModel& model, const Pattern& pattern, const SparseRow& row) {
  const auto is_law = [&](const auto& entry) { return is_amplifier_law(model, model.equations[-1 - entry.first]); };
  if (std::ranges::none_of(row, is_law)) return false;
  std::set<VariableId> unknowns;
  for (const auto& entry : row) unknowns.insert(pattern[-1 - entry.first].begin(), pattern[-1 - entry.first].end());
  return unknowns.size() < row.size();
}

}  // namespace

void drop_unread_derivatives(FlatModel& model) {
  std::vector<Expr> roots;
  model.rewrite([&](Expr expr) { return roots.emplace_back(expr); });
  Graph& graph = model.graph;
  std::vector<bool> read(model.variables.size());
  for (const Expr expr : graph.cone(roots, [&](Expr each) { return graph.depends(each, reads::variables); })) {
    if (graph[expr].op != Op::variable) continue;
    for (VariableId id = graph[expr].id(); id != no_index; id = model.variables[id].rate_of) read[id] = true;
  }
  for (std::size_t id = 0; id < read.size(); ++id) {
    Variable& variable = model.variables[id];
    if (variable.unknown && variable.rate != no_index && !read[variable.rate]) variable.rate = no_index;
    if (variable.rate_of != no_index && !read[id]) variable.unknown = false;
  }
}

bool expose_dependence(FlatModel& model) {
  Graph& graph = model.graph;
  const LeafTest is_highest = [&](const Node& leaf) {
    return leaf.op == Op::variable && model.variables[leaf.id()].rate == no_index;
  };
  const auto partials_of = [&](Expr residual) {
    std::vector<Partial> partials = gradient(graph, residual, reads::variables);
    std::erase_if(partials, [&](Partial each) { return !is_highest(graph[each.leaf]); });
    return partials;
  };

  Pattern pattern;
  pattern.reserve(model.equations.size());
  for (const Equation& equation : model.equations) {
    std::vector<int>& row = pattern.emplace_back(graph.leaves(equation.residual, Op::variable));
    std::erase_if(row, [&](VariableId id) { return model.variables[id].rate != no_index; });
  }
  const std::vector<bool> peeled = peel_singletons(pattern, model.variables.size());

  // Column -1 - id holds the weight of equation `id` in a reduced row, so each row records how it was formed.
  Elimination elimination;
  std::vector<std::pair<EquationId, Expr>> replacements;
  for (EquationId id = 0; id < static_cast<EquationId>(pattern.size()) && elimination.work() < most_work; ++id) {
    const Expr residual = model.equations[id].residual;
    if (peeled[id] || pattern[id].empty() || !is_affine(graph, residual, is_highest)) continue;
    const std::vector<Partial> partials = partials_of(residual);
    if (std::ranges::any_of(partials,
                            [&](Partial each) { return graph.depends(each.derivative, reads::changing); })) {
      continue;
    }
    SparseRow row{{-1 - id, 1}};
    for (const auto [leaf, slope] : partials) {
      if (const double value = model.value_of(slope); value != 0) row[graph[leaf].id()] = value;
    }
    row = elimination.reduce(std::move(row));
    const auto pivot = std::ranges::max_element(row.lower_bound(0), row.end(), {},
                                                [](auto entry) { return std::abs(entry.second); });
    if (pivot != row.end()) {
      const int column = pivot->first;
      elimination.add(std::move(row), column);
      continue;
    }
    if (is_left_to_index_reduction(model, pattern, row)) continue;
    std::vector<std::pair<double, Expr>> terms;
    for (const auto& [column, weight] : row) {
      const Expr part = model.equations[-1 - column].residual;
      for (const Partial slope : partials_of(part)) model.fix_value_of(slope.derivative);
      terms.emplace_back(weight, without(graph, part, is_highest));
    }
    replacements.emplace_back(id, collect_like_terms(model, terms));
  }
  for (const auto& [id, residual] : replacements) model.equations[id] = {residual, model.equations[id].origin};
  return !replacements.empty();
}

}  // namespace sensim
