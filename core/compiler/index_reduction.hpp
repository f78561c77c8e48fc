// Differentiates constraints until every equation can be solved for a highest derivative (Pantelides, "The
// consistent initialization of differential-algebraic systems"), and chooses which variables remain states
// (Mattsson and Soderlind, "Index reduction in differential-algebraic equations using dummy derivatives").
#pragma once

#include <span>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// The sparse Jacobian of the differentiated equations with respect to their highest derivatives, by rows.
struct Constraints {
  struct Row {
    EquationId equation;
    std::size_t first;  ///< its first entry; its entries end where the next row's begin
  };

  std::vector<Row> rows;
  std::vector<VariableId> columns;      ///< by entry
  std::vector<Expr> slopes;             ///< by entry
  std::vector<EquationId> derivatives;  ///< by equation: its derivative, or `no_index`
  VariableId first_added = 0;           ///< variables from here on were made by differentiating
  bool varying = false;                 ///< the Jacobian varies, so the states may have to be chosen again
};

/// The dummy derivatives, sorted. Each is treated as an algebraic unknown, so the variable that it is the
/// derivative of is not a state.
using Dummies = std::vector<VariableId>;

/// Adds the differentiated equations to a balanced model. Throws `InputError` if an equation cannot be matched
/// however often it is differentiated.
Constraints reduce_index(FlatModel& model);

/// Chooses dummy derivatives at the start values and guesses, keeping variables with a start value as states where
/// possible. Throws `InputError` if the constraints are redundant or contradictory.
Dummies first_dummies(FlatModel& model, const Constraints& constraints);

/// Chooses dummy derivatives for the given values of the Jacobian's entries. Returns `present` unless another
/// choice is clearly better conditioned.
Dummies better_dummies(const FlatModel& model, const Constraints& constraints, std::span<const double> slopes,
                       const Dummies& present);

}  // namespace sensim
