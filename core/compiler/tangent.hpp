// Differentiates the solution of a sorted system along one direction, through its algebraic loops too. The results
// are explicit expressions of the model's variables, so they add no unknowns.
#pragma once

#include <map>
#include <unordered_map>

#include "core/compiler/tearing.hpp"

namespace sensim {

class Tangent {
 public:
  /// Time changes by `time_change` along the direction. A variable does not change until it is set or solved for.
  Tangent(FlatModel& model, Expr time_change) : model_(model), graph_(model.graph), time_change_(time_change) {}

  void set(VariableId variable, Expr change) { changes_[variable] = change; }
  /// Finds the changes of a block's variables that keep its equations true, from those of the blocks before it. The
  /// residual of the equation `offset`, if there is one, has one added to it.
  void solve(const TornLoop& block, EquationId offset = no_index);
  Expr change_of(Expr expr);

 private:
  /// A linear form in the changes of the iteration variables, by their place. The key `no_index` has the constant.
  using Form = std::map<int, Expr>;

  Form form_of(Expr expr);
  void add_multiple(Form& to, Expr factor, const Form& from);
  void eliminate(Form& pivot, Form& other, int column);
  Expr value_of(const Form& form, const std::vector<Expr>& unknowns);

  FlatModel& model_;
  Graph& graph_;
  Expr time_change_;
  std::unordered_map<VariableId, Expr> changes_;
  std::unordered_map<VariableId, Form> forms_;  // of the block that is being solved
};

}  // namespace sensim
