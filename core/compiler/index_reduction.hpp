// Differentiates constraints until every equation can be solved for a highest derivative (Pantelides, "The
// consistent initialization of differential-algebraic systems"), and chooses which variables remain states
// (Mattsson and Soderlind, "Index reduction in differential-algebraic equations using dummy derivatives").
#pragma once

#include <span>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// The slopes of the differentiated equations by their highest derivatives.
struct Constraints {
  struct Row {
    EquationId equation;
    std::size_t first;  ///< its entries, up to the first of the next row
  };

  std::vector<Row> rows;
  std::vector<VariableId> columns;  ///< by entry
  std::vector<Expr> slopes;         ///< by entry
  VariableId first_added = 0;       ///< variables from here on were made by differentiating
  bool varying = false;             ///< some slope changes, so a choice of states may turn bad
};

/// The derivatives that are plain unknowns, so that what they are the derivative of is no state. Sorted.
using Dummies = std::vector<VariableId>;

Constraints reduce_index(FlatModel& model);

/// The choice at the start values and guesses, which keeps variables with a start value as states where it can.
Dummies first_dummies(FlatModel& model, const Constraints& constraints);

/// The choice at the given slopes. It stays with `present` unless another is clearly better conditioned.
Dummies better_dummies(const FlatModel& model, const Constraints& constraints, std::span<const double> slopes,
                       const Dummies& present);

}  // namespace sensim
