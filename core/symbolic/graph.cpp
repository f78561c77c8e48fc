#include "core/symbolic/graph.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace sensim {
namespace {

constexpr std::size_t most_nodes = 16'000'000;  // bounds the memory; see docs/limits.md

std::size_t hash(const Node& node) {
  std::uint64_t mixed = static_cast<std::uint64_t>(node.op) + 64U * node.order;
  for (const Expr slot : node.slots) mixed = (std::rotl(mixed, 29) ^ index(slot)) * 0x9E3779B97F4A7C15U;
  return mixed >> 32U;
}

Reads leaf_reads(Op op) {
  switch (op) {
    case Op::parameter: return reads::parameters;
    case Op::time:
    case Op::time_resolution: return reads::time;
    case Op::variable: return reads::variables;
    default: return reads::events;
  }
}

}  // namespace

double Node::value() const { return std::bit_cast<double>(std::array{slots[0], slots[1]}); }

Graph::Graph(Location source) : source_(std::move(source)), table_(256, Expr::none) {
  constant(0);
  constant(1);
}

std::optional<double> Graph::constant_of(Expr expr) const {
  if ((*this)[expr].op != Op::constant) return std::nullopt;
  return (*this)[expr].value();
}

Expr Graph::constant(double value) {
  const auto halves = std::bit_cast<std::array<Expr, 2>>(value + 0.0);  // the sum turns -0 into 0
  return intern({Op::constant, 0, 0, {halves[0], halves[1], Expr::zero}});
}

Expr Graph::leaf(Op op, int id) { return intern({op, leaf_reads(op), 0, {Expr::zero, Expr::zero, Expr(id)}}); }

Expr Graph::make(Op op, Expr a, Expr b, Expr c) {
  const Node x = (*this)[a];
  const Node y = (*this)[b];
  const Node z = (*this)[c];
  if (x.op == Op::constant && y.op == Op::constant && z.op == Op::constant) {
    return constant(apply(op, x.value(), y.value(), z.value()));
  }
  if (const std::optional<Expr> simpler = simplify(op, a, b, c)) return *simpler;
  if ((op == Op::add || op == Op::multiply) && b < a) std::swap(a, b);
  return intern({op, static_cast<Reads>(x.reads | y.reads | z.reads), 0, {a, b, c}});
}

Expr Graph::read_curve(Op op, int curve, Expr a, Expr b, int order) {
  // A lookup counts as changing at events, because a delay's history gains knots there.
  const auto read = static_cast<Reads>((*this)[a].reads | (*this)[b].reads | reads::events);
  return intern({op, read, static_cast<std::uint8_t>(order), {a, b, Expr(curve)}});
}

Expr Graph::remake(Node model, const std::array<Expr, 3>& operands) {
  if (reads_curve(model.op)) return read_curve(model.op, model.id(), operands[0], operands[1], model.order);
  return make(model.op, operands[0], operands[1], operands[2]);
}

std::optional<Expr> Graph::simplify(Op op, Expr a, Expr b, Expr c) {
  const Node x = (*this)[a];
  const Node y = (*this)[b];
  const bool a_negated = x.op == Op::negate;
  const bool b_negated = y.op == Op::negate;
  switch (op) {
    case Op::negate:
      if (a_negated) return x.slots[0];
      if (x.op == Op::subtract) return subtract(x.slots[1], x.slots[0]);
      break;
    case Op::abs:
      if (a_negated) return make(Op::abs, x.slots[0]);
      break;
    case Op::add:
      if (a == Expr::zero) return b;
      if (b == Expr::zero) return a;
      if (b_negated) return subtract(a, y.slots[0]);
      if (a_negated) return subtract(b, x.slots[0]);
      break;
    case Op::subtract:
      if (a == b) return Expr::zero;
      if (b == Expr::zero) return a;
      if (a == Expr::zero) return negate(b);
      if (b_negated) return add(a, y.slots[0]);
      break;
    case Op::chain:
      if (x.op == Op::constant && std::isfinite(x.value())) return multiply(a, b);
      if (y.op == Op::constant && std::isfinite(y.value())) return multiply(a, b);
      break;
    case Op::multiply:
      if (a == Expr::zero || b == Expr::zero) return Expr::zero;
      if (a == Expr::one) return b;
      if (constant_of(a) == -1.0) return negate(b);
      [[fallthrough]];
    case Op::divide:
      if (a == Expr::zero || b == Expr::one) return a;
      if (constant_of(b) == -1.0) return negate(a);
      if (a_negated) return negate(make(op, x.slots[0], b));
      if (b_negated) return negate(make(op, a, y.slots[0]));
      break;
    case Op::power:
      if (y.op == Op::constant) return simplify_power(a, y.value());
      break;
    case Op::min:
    case Op::max:
      if (a == b) return a;
      break;
    case Op::logical_and:
      if (a == Expr::zero || b == Expr::zero) return Expr::zero;
      break;
    case Op::logical_or:
      if (a == Expr::one || b == Expr::one) return Expr::one;
      break;
    case Op::select:
      if (a == Expr::zero) return c;
      if (b == c || (x.op == Op::constant && !std::isnan(x.value()))) return b;
      break;
    default: break;
  }
  return std::nullopt;
}

std::optional<Expr> Graph::simplify_power(Expr base, double exponent) {
  if (exponent == 0) return Expr::one;
  if (exponent == 1) return base;
  if (exponent == 0.5) return make(Op::sqrt, base);
  // Small whole powers become products, which are cheaper than pow() but add a rounding error each.
  constexpr double largest_expanded = 8;
  if (exponent != std::round(exponent) || std::abs(exponent) > largest_expanded) return std::nullopt;
  if (exponent < 0) return divide(Expr::one, make(Op::power, base, constant(-exponent)));
  const double half = std::floor(exponent / 2);
  return multiply(make(Op::power, base, constant(half)), make(Op::power, base, constant(exponent - half)));
}

Expr& Graph::place_in_table(const Node& node) {
  std::size_t at = hash(node) & (table_.size() - 1);
  while (table_[at] != Expr::none && (*this)[table_[at]] != node) at = (at + 1) & (table_.size() - 1);
  return table_[at];
}

Expr Graph::append(const Node& node, Expr& place) {
  if (nodes_.size() == most_nodes) {
    refuse(source_,
           "the equations and their derivatives come to more than " + std::to_string(most_nodes) +
               " operations, which is the limit",
           "Lower a count, or the order of a derivative.");
  }
  const Expr made = place = Expr(nodes_.size());
  nodes_.push_back(node);
  chains_.emplace_back();
  return made;
}

Expr Graph::intern(Node node) {
  if (node.op == Op::variable) {
    variables_.resize(std::max<std::size_t>(variables_.size(), node.id() + 1), Expr::none);
    Expr& place = variables_[node.id()];
    return place != Expr::none ? place : append(node, place);
  }
  if (!node.operands().empty()) {
    // The chain is searched linearly, so further users of the same operand go to the hash table.
    constexpr int longest_chain = 8;
    Expr* user = &chains_[index(std::ranges::max(node.operands()))].first_user;
    for (int place = 0; place < longest_chain; ++place, user = &chains_[index(*user)].next) {
      if (*user == Expr::none) return append(node, *user);
      if ((*this)[*user] == node) return *user;
    }
  }
  Expr& place = place_in_table(node);
  if (place != Expr::none) return place;
  const Expr made = append(node, place);
  if (2 * ++in_table_ > table_.size()) {
    for (const Expr each : std::exchange(table_, std::vector(2 * table_.size(), Expr::none))) {
      if (each != Expr::none) place_in_table((*this)[each]) = each;
    }
  }
  return made;
}

std::vector<Expr> Graph::cone(std::span<const Expr> roots, const std::function<bool(Expr)>& enter) {
  marks_.resize(nodes_.size());
  ++visit_;
  std::vector<Expr> order;
  order.reserve(16);
  path_.clear();
  const auto visit = [&](Expr expr) {
    if (marks_[index(expr)].visit == visit_) return;
    marks_[index(expr)] = {visit_, -1};
    if (enter(expr)) path_.emplace_back(expr, 0);
  };
  for (const Expr root : roots) {
    visit(root);
    while (!path_.empty()) {
      auto& [expr, done] = path_.back();
      if (done < operand_count((*this)[expr].op)) {
        visit((*this)[expr].slots[done++]);
        continue;
      }
      marks_[index(expr)].place = static_cast<int>(order.size());
      order.push_back(expr);
      path_.pop_back();
    }
  }
  return order;
}

std::vector<Expr> Graph::cone(Expr root, Reads on) {
  return cone({&root, 1}, [this, on](Expr expr) { return depends(expr, on); });
}

int Graph::place(Expr expr) const {
  return index(expr) < marks_.size() && marks_[index(expr)].visit == visit_ ? marks_[index(expr)].place : -1;
}

std::vector<int> Graph::leaves(Expr root, Op kind) {
  std::vector<int> found;
  for (const Expr expr : cone(root, leaf_reads(kind))) {
    if ((*this)[expr].op == kind) found.push_back((*this)[expr].id());
  }
  return found;
}

Expr Rewriter::operator()(Expr root) {
  done_.resize(graph_.size(), Expr::none);
  const auto result = [&](Expr expr) { return done_[index(expr)] == Expr::none ? expr : done_[index(expr)]; };
  const auto pending = [&](Expr expr) { return done_[index(expr)] == Expr::none && graph_.depends(expr, on_); };
  if (!pending(root)) return result(root);
  for (const Expr expr : graph_.cone({&root, 1}, pending)) {
    const Node node = graph_[expr];
    std::array<Expr, 3> operands{};
    std::ranges::transform(node.operands(), operands.begin(), result);
    const bool same = std::ranges::equal(node.operands(), std::span(operands).first(node.operands().size()));
    const Expr remade = same ? expr : graph_.remake(node, operands);
    // A node that simplified to a leaf has been rewritten already, and the rule must not be applied to it twice.
    done_[index(expr)] = same || operand_count(graph_[remade].op) > 0 ? rule_(remade) : remade;
  }
  return result(root);
}

double evaluate(Graph& graph, Expr root, const std::function<double(const Node&, double a, double b)>& given) {
  if (const std::optional<double> constant = graph.constant_of(root)) return *constant;
  std::vector<double> values;
  for (const Expr expr : graph.cone({&root, 1}, [](Expr) { return true; })) {
    const Node& node = graph[expr];
    std::array<double, 3> in{};
    std::ranges::transform(node.operands(), in.begin(), [&](Expr operand) { return values[graph.place(operand)]; });
    if (node.op == Op::constant) {
      values.push_back(node.value());
    } else if (node.operands().empty() || reads_curve(node.op)) {
      values.push_back(given(node, in[0], in[1]));
    } else {
      values.push_back(apply(node.op, in[0], in[1], in[2]));
    }
  }
  return values.back();
}

}  // namespace sensim
