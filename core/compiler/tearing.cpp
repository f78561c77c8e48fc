#include "core/compiler/tearing.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <unordered_map>

#include "core/compiler/matching.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Solving a ladder network from one end amplifies rounding error at every stage, so chains of explicitly solved
// variables are kept short.
constexpr int longest_chain = 8;
// A loop with no more iteration variables than this is factored as a dense matrix, in which order does not matter.
constexpr std::size_t largest_unordered = 20;

class Tearer {
 public:
  Tearer(FlatModel& model, const std::vector<EquationId>& equations, const std::vector<VariableId>& variables)
      : model_(model),
        graph_(model.graph),
        equations_(equations),
        variables_(variables),
        depths_(variables.size(), no_index),
        used_(equations.size()) {
    for (std::size_t i = 0; i < variables.size(); ++i) local_[variables[i]] = static_cast<int>(i);
    for (const EquationId id : equations) {
      std::vector<int>& row = pattern_.emplace_back();
      for (const VariableId variable : graph_.leaves(model.equations[id].residual, Op::variable)) {
        if (local_.contains(variable)) row.push_back(local_[variable]);
      }
      open_.push_back(row.size());
    }
    rows_of_ = transpose(pattern_, variables.size());
  }

  TornLoop run() {
    // Variables with a guess are torn first, because a guess selects a root only for an iteration variable. Next
    // come those that enter nonlinearly, which cannot be solved for explicitly anyway, and those in many equations.
    std::vector<std::pair<bool, std::size_t>> merit;
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      const Node leaf = graph_[graph_.variable(variables_[i])];
      const auto nonlinear = std::ranges::count_if(rows_of_[i], [&](int row) {
        return !is_affine(graph_, equation(row).residual, [&](const Node& node) { return node == leaf; });
      });
      merit.emplace_back(model_.variables[variables_[i]].guess != Expr::none, rows_of_[i].size() + 2 * nonlinear);
    }
    std::vector<int> order(variables_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](int i) { return merit[i]; });

    for (const int candidate : order) {
      solve_ready_equations();
      if (depths_[candidate] != no_index) continue;
      loop_.iterated.push_back(variables_[candidate]);
      make_known(candidate, 0);
    }
    std::vector<int> left_over;
    for (std::size_t row = 0; row < used_.size(); ++row) {
      if (!used_[row]) left_over.push_back(static_cast<int>(row));
    }
    if (left_over.size() > largest_unordered) left_over = along_diagonal(left_over);
    for (const int row : left_over) loop_.residuals.push_back(equations_[row]);
    return std::move(loop_);
  }

 private:
  const Equation& equation(int row) const { return model_.equations[equations_[row]]; }

  // Orders the residuals so that each depends on the iteration variable in the same place. The sparse solver plans
  // for pivots on the diagonal, and its factors fill in if they are zero.
  std::vector<int> along_diagonal(const std::vector<int>& rows) {
    Pattern depends_on(variables_.size());  // by variable: the places of iteration variables
    for (std::size_t i = 0; i < rows.size(); ++i) depends_on[local_[loop_.iterated[i]]] = {static_cast<int>(i)};
    const auto columns_of = [&](int row) {
      std::vector<int> columns;
      for (const int each : pattern_[row]) std::ranges::copy(depends_on[each], std::back_inserter(columns));
      std::ranges::sort(columns);
      columns.erase(std::ranges::unique(columns).begin(), columns.end());
      return columns;
    };
    for (const auto& [variable, row] : solved_) depends_on[variable] = columns_of(row);
    Pattern reduced(rows.size());
    std::ranges::transform(rows, reduced.begin(), columns_of);
    Matching matching(reduced, rows.size());
    matching.pair_forced();
    std::vector<int> ordered(rows.size());
    for (int i = 0; i < static_cast<int>(rows.size()); ++i) {
      if (!matching.augment(i)) return rows;
    }
    for (std::size_t i = 0; i < rows.size(); ++i) ordered[i] = rows[matching.row_of(static_cast<int>(i))];
    return ordered;
  }

  void make_known(int variable, int depth) {
    depths_[variable] = depth;
    for (const int row : rows_of_[variable]) {
      if (--open_[row] == 1) ready_.push_back(row);
    }
  }

  // A pivot is safe if it cannot be zero or relatively small. That is so if its size is 1, as when the equation is
  // written for the variable or has it as a term of a sum. In a loop of two equations, the largest of an equation's
  // constant coefficients is safe too.
  bool is_safe_pivot(int row, double size) {
    if (size == 1 || size == 0 || variables_.size() > 2) return size == 1;
    return std::ranges::all_of(pattern_[row], [&](int other) {
      const auto form = affine_in(graph_, equation(row).residual, graph_.variable(variables_[other]));
      return form && std::abs(graph_.constant_of(form->slope).value_or(unbounded)) <= size;
    });
  }

  // Solves every equation that has one unknown left, where that is safe.
  void solve_ready_equations() {
    while (!ready_.empty()) {
      const int row = ready_.front();
      ready_.pop_front();
      if (open_[row] != 1) continue;
      const int unknown =
          *std::ranges::find_if(pattern_[row], [this](int each) { return depths_[each] == no_index; });
      // A variable with a guess is kept for iteration, unless this equation ties it to just one other variable.
      if (model_.variables[variables_[unknown]].guess != Expr::none && pattern_[row].size() > 2) continue;
      const Expr leaf = graph_.variable(variables_[unknown]);
      const std::optional<Affine> form = affine_in(graph_, equation(row).residual, leaf);
      if (!form || !is_safe_pivot(row, std::abs(graph_.constant_of(form->slope).value_or(0)))) continue;
      int depth = 0;
      for (const int other : pattern_[row]) depth = std::max(depth, depths_[other] + 1);
      if (depth > longest_chain) continue;
      used_[row] = true;
      solved_.emplace_back(unknown, row);
      loop_.inner.push_back(
          {variables_[unknown], equations_[row], graph_.negate(graph_.divide(form->rest, form->slope))});
      make_known(unknown, depth);
    }
  }

  FlatModel& model_;
  Graph& graph_;
  const std::vector<EquationId>& equations_;
  const std::vector<VariableId>& variables_;
  std::unordered_map<VariableId, int> local_;
  Pattern pattern_;
  Pattern rows_of_;
  std::vector<int> depths_;  // `no_index` while unknown
  std::vector<bool> used_;
  std::vector<std::pair<int, int>> solved_;  // each inner variable and its row, in the order of solving
  std::vector<std::size_t> open_;
  std::deque<int> ready_;
  TornLoop loop_;
};

}  // namespace

TornLoop tear(FlatModel& model, const std::vector<EquationId>& equations,
              const std::vector<VariableId>& variables) {
  return Tearer(model, equations, variables).run();
}

}  // namespace sensim
