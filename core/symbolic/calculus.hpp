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

/// The derivatives of `root` by each variable, tunable or time beneath it (as `by` says), leaving out those that
/// are zero.
std::vector<Partial> gradient(Graph& graph, Expr root, Reads by);

/// The total derivative in time, given that of each variable.
Expr time_derivative(Graph& graph, Expr root, const std::function<Expr(int variable)>& rate_of);

using LeafTest = std::function<bool(const Node& leaf)>;

/// Whether `root` is a + b*x + c*y..., where x, y... are the variables or time that `is_unknown` picks.
bool is_affine(Graph& graph, Expr root, const LeafTest& is_unknown);

/// `root` with the leaves that `is_unknown` picks set to zero.
Expr without(Graph& graph, Expr root, const LeafTest& is_unknown);

struct Affine {
  Expr slope;
  Expr rest;
};

/// `root` as slope*leaf + rest, if it is that.
std::optional<Affine> affine_in(Graph& graph, Expr root, Expr leaf);

}  // namespace sensim
