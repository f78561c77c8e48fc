// Derivatives and linear structure of expressions.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/symbolic/graph.hpp"

namespace sensim {

struct Partial {
  Expr leaf;
  Expr derivative;
};

/// Returns the symbolic partial derivatives of `root` with respect to each leaf of the kinds in `by` (variables,
/// tunables or time), omitting those that are zero. Comparisons and other step functions have derivative zero.
std::vector<Partial> gradient(Graph& graph, Expr root, Reads by);

/// Returns the total time derivative. `rate_of` supplies that of each variable.
Expr time_derivative(Graph& graph, Expr root, const std::function<Expr(int variable)>& rate_of);

using LeafTest = std::function<bool(const Node& leaf)>;

/// Whether `root` is a + b*x + c*y..., where x, y... are the variables or time that `is_unknown` picks.
bool is_affine(Graph& graph, Expr root, const LeafTest& is_unknown);

/// Returns `root` with the leaves that `is_unknown` picks set to zero.
Expr without(Graph& graph, Expr root, const LeafTest& is_unknown);

/// Returns `root` with each leaf of the kinds in `on` replaced as `rule` says. Unlike a `Rewriter`, it costs no
/// more than the size of this one expression.
Expr replace_leaves(Graph& graph, Expr root, Reads on, const std::function<Expr(Expr leaf)>& rule);

struct Affine {
  Expr slope;
  Expr rest;
};

/// Writes `root` as slope*leaf + rest, or returns nothing if it is not affine in `leaf`.
std::optional<Affine> affine_in(Graph& graph, Expr root, Expr leaf);

}  // namespace sensim
