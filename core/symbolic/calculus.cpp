#include "core/symbolic/calculus.hpp"

#include <algorithm>
#include <numbers>
#include <unordered_map>

namespace sensim {
namespace {

// One step of reverse-mode differentiation: returns what the node `self`, whose adjoint is given, contributes to
// the adjoint of one operand.
Expr operand_adjoint(Graph& g, Expr self, int operand, Expr adjoint) {
  const Node node = g[self];
  const auto [a, b, c] = node.slots;
  const bool first = operand == 0;
  const auto times = [&](Expr partial) { return g.make(Op::chain, adjoint, partial); };
  const auto over = [&](Expr divisor) { return times(g.divide(Expr::one, divisor)); };
  const auto square = [&](Expr x) { return g.multiply(x, x); };
  const auto pick = [&](Expr condition, bool if_true) {
    return if_true ? g.make(Op::select, condition, adjoint, Expr::zero)
                   : g.make(Op::select, condition, Expr::zero, adjoint);
  };
  switch (node.op) {
    case Op::negate: return g.negate(adjoint);
    case Op::sqrt: return times(g.divide(g.constant(0.5), self));
    case Op::exp: return times(self);
    case Op::log: return over(a);
    case Op::sin: return times(g.make(Op::cos, a));
    case Op::cos: return g.negate(times(g.make(Op::sin, a)));
    case Op::tan: return times(g.add(Expr::one, square(self)));
    case Op::asin: return over(g.make(Op::sqrt, g.subtract(Expr::one, square(a))));
    case Op::acos: return g.negate(over(g.make(Op::sqrt, g.subtract(Expr::one, square(a)))));
    case Op::atan: return over(g.add(Expr::one, square(a)));
    case Op::sinh: return times(g.make(Op::cosh, a));
    case Op::cosh: return times(g.make(Op::sinh, a));
    case Op::tanh: return times(g.subtract(Expr::one, square(self)));
    case Op::erf:
      return times(g.multiply(g.constant(2 * std::numbers::inv_sqrtpi), g.make(Op::exp, g.negate(square(a)))));
    case Op::abs: return g.make(Op::select, g.make(Op::less, a, Expr::zero), g.negate(adjoint), adjoint);
    case Op::add: return adjoint;
    case Op::subtract: return first ? adjoint : g.negate(adjoint);
    case Op::multiply:
    case Op::chain: return times(first ? b : a);
    case Op::divide: return first ? over(b) : g.negate(times(g.divide(self, b)));
    case Op::power:
      return times(first ? g.make(Op::chain, b, g.make(Op::power, a, g.subtract(b, Expr::one)))
                         : g.make(Op::chain, self, g.make(Op::log, a)));
    case Op::atan2: return times(g.divide(first ? b : g.negate(a), g.add(square(a), square(b))));
    case Op::min: return pick(g.make(Op::less, a, b), first);
    case Op::max: return pick(g.make(Op::less, b, a), first);
    case Op::select: return first ? Expr::zero : pick(a, operand == 1);
    case Op::curve_value: return first ? Expr::zero : times(g.read_curve(node.op, node.id(), a, b, node.order + 1));
    default: return Expr::zero;
  }
}

}  // namespace

std::vector<Partial> gradient(Graph& graph, Expr root, Reads by) {
  const std::vector<Expr> cone = graph.cone(root, by);
  std::vector<Partial> partials;
  std::vector<Expr> adjoints(cone.size(), Expr::zero);
  if (!cone.empty()) adjoints.back() = Expr::one;
  for (std::size_t i = cone.size(); i-- > 0;) {
    if (adjoints[i] == Expr::zero) continue;
    const Node node = graph[cone[i]];
    if (node.operands().empty()) partials.push_back({cone[i], adjoints[i]});
    for (int operand = 0; operand < operand_count(node.op); ++operand) {
      const int place = graph.place(node.slots[operand]);
      if (place >= 0) {
        adjoints[place] = graph.add(adjoints[place], operand_adjoint(graph, cone[i], operand, adjoints[i]));
      }
    }
  }
  std::ranges::reverse(partials);
  return partials;
}

Expr time_derivative(Graph& graph, Expr root, const std::function<Expr(int variable)>& rate_of) {
  Expr total = Expr::zero;
  for (const auto [leaf, derivative] : gradient(graph, root, reads::continuous)) {
    const Expr rate = graph[leaf].op == Op::time ? Expr::one : rate_of(graph[leaf].id());
    total = graph.add(total, graph.multiply(derivative, rate));
  }
  return total;
}

Expr replace_leaves(Graph& graph, Expr root, Reads on, const std::function<Expr(Expr leaf)>& rule) {
  // The rule may take cones of its own, so the places in this one cannot be used.
  std::unordered_map<Expr, Expr> done;
  const auto result = [&](Expr expr) { return done.contains(expr) ? done[expr] : expr; };
  for (const Expr expr : graph.cone(root, on)) {
    const Node node = graph[expr];
    std::array<Expr, 3> operands{};
    std::ranges::transform(node.operands(), operands.begin(), result);
    done[expr] = node.operands().empty() ? rule(expr) : graph.remake(node, operands);
  }
  return result(root);
}

bool is_affine(Graph& graph, Expr root, const LeafTest& is_unknown) {
  std::vector<bool> varies;
  for (const Expr expr : graph.cone(root, reads::continuous)) {
    const Node& node = graph[expr];
    std::array<bool, 3> in{};
    std::ranges::transform(node.operands(), in.begin(),
                           [&](Expr operand) { return graph.place(operand) >= 0 && varies[graph.place(operand)]; });
    const bool any = in[0] || in[1] || in[2];
    const bool product = node.op == Op::multiply || node.op == Op::chain;
    const bool linear = node.op == Op::add || node.op == Op::subtract || node.op == Op::negate ||
                        (product && !(in[0] && in[1])) || (node.op == Op::divide && !in[1]) ||
                        (node.op == Op::select && !in[0]);
    if (any && !linear) return false;
    varies.push_back(node.operands().empty() ? is_unknown(node) : any);
  }
  return true;
}

Expr without(Graph& graph, Expr root, const LeafTest& is_unknown) {
  std::vector<Expr> made;
  for (const Expr expr : graph.cone(root, reads::continuous)) {
    const Node node = graph[expr];
    std::array<Expr, 3> operands{};
    std::ranges::transform(node.operands(), operands.begin(), [&](Expr operand) {
      return graph.place(operand) < 0 ? operand : made[graph.place(operand)];
    });
    if (node.operands().empty()) {
      made.push_back(is_unknown(node) ? Expr::zero : expr);
    } else {
      made.push_back(graph.remake(node, operands));
    }
  }
  return made.empty() ? root : made.back();
}

std::optional<Affine> affine_in(Graph& graph, Expr root, Expr leaf) {
  const LeafTest is_leaf = [sought = graph[leaf]](const Node& node) { return node == sought; };
  if (!is_affine(graph, root, is_leaf)) return std::nullopt;
  const std::vector<Partial> partials = gradient(graph, root, graph[leaf].reads);
  const auto found = std::ranges::find(partials, leaf, &Partial::leaf);
  return Affine{found == partials.end() ? Expr::zero : found->derivative, without(graph, root, is_leaf)};
}

}  // namespace sensim
