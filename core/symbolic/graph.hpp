// All expressions of a model, as one hash-consed directed acyclic graph: equal expressions are the same node.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/base/diagnostic.hpp"
#include "core/symbolic/operation.hpp"

namespace sensim {

/// A node of a `Graph`. Its operands always have lower numbers.
enum class Expr : std::uint32_t { zero, one, none = 0xFFFFFFFF };

constexpr std::size_t index(Expr expr) { return static_cast<std::size_t>(expr); }

/// A bit set of the kinds of leaf that a node depends on, which tells how often its value changes.
using Reads = std::uint8_t;
namespace reads {
inline constexpr Reads parameters = 1;
inline constexpr Reads events = 2;  ///< anything that changes only at an event
inline constexpr Reads time = 4;
inline constexpr Reads variables = 8;
inline constexpr Reads continuous = time | variables;
inline constexpr Reads changing = events | continuous;
}  // namespace reads

struct Node {
  Op op = Op::constant;
  Reads reads = 0;
  std::uint8_t order = 0;  ///< the order of the derivative that `curve_value` reads
  /// The operands. A constant keeps its value in the first two; a leaf's index or a curve's number is in the last.
  std::array<Expr, 3> slots{};

  std::span<const Expr> operands() const { return {slots.data(), static_cast<std::size_t>(operand_count(op))}; }
  int id() const { return static_cast<int>(slots[2]); }
  double value() const;
  friend bool operator==(const Node&, const Node&) = default;
};

/// Nodes are never removed, but adding one invalidates references to any `Node`. Traversals use scratch space in
/// the graph, so only its const functions may be called from several threads.
class Graph {
 public:
  /// If the graph grows past its size limit, it throws `InputError` located at `source`.
  explicit Graph(Location source = {});

  const Node& operator[](Expr expr) const { return nodes_[index(expr)]; }
  std::size_t size() const { return nodes_.size(); }
  bool depends(Expr expr, Reads on) const { return ((*this)[expr].reads & on) != 0; }
  std::optional<double> constant_of(Expr expr) const;

  Expr constant(double value);
  Expr leaf(Op op, int id = 0);
  Expr variable(int id) { return leaf(Op::variable, id); }
  /// Folds constants and applies identities such as x + 0 = x.
  Expr make(Op op, Expr a, Expr b = Expr::zero, Expr c = Expr::zero);
  Expr read_curve(Op op, int curve, Expr a, Expr b = Expr::zero, int order = 0);
  /// Makes a node with the operation of `model` and other operands.
  Expr remake(Node model, const std::array<Expr, 3>& operands);

  Expr negate(Expr a) { return make(Op::negate, a); }
  Expr add(Expr a, Expr b) { return make(Op::add, a, b); }
  Expr subtract(Expr a, Expr b) { return make(Op::subtract, a, b); }
  Expr multiply(Expr a, Expr b) { return make(Op::multiply, a, b); }
  Expr divide(Expr a, Expr b) { return make(Op::divide, a, b); }

  /// Returns the dependency cone of `roots` in topological order, operands first. Only nodes that `enter` accepts
  /// are included and descended into.
  std::vector<Expr> cone(std::span<const Expr> roots, const std::function<bool(Expr)>& enter);
  /// Returns the nodes in the cone of `root` that depend on any of `on`, operands first.
  std::vector<Expr> cone(Expr root, Reads on);
  /// Returns the position of a node in the most recent cone, or -1.
  int place(Expr expr) const;

  /// Returns the indices of the leaves of one kind that `root` depends on, each once. This takes a new cone.
  std::vector<int> leaves(Expr root, Op kind);

 private:
  struct Mark {
    std::uint32_t visit = 0;
    int place = -1;
  };

  struct Chain {
    Expr first_user = Expr::none;
    Expr next = Expr::none;  // the next node with the same newest operand
  };

  std::optional<Expr> simplify(Op op, Expr a, Expr b, Expr c);
  std::optional<Expr> simplify_power(Expr base, double exponent);
  Expr intern(Node node);
  Expr& place_in_table(const Node& node);
  Expr append(const Node& node, Expr& place);

  Location source_;
  std::vector<Node> nodes_;
  // A duplicate is first sought among the users of its newest operand, which are likely to be in the cache, and
  // only then in the hash table.
  std::vector<Chain> chains_;    // by node
  std::vector<Expr> variables_;  // by index
  std::vector<Expr> table_;      // open addressing
  std::size_t in_table_ = 0;
  std::vector<Mark> marks_;
  std::vector<std::pair<Expr, int>> path_;  // the stack of `cone`: a node, and how many of its operands are done
  std::uint32_t visit_ = 0;
};

/// Rewrites expressions from the leaves up. Results are memoised across calls, so shared nodes are rewritten once.
class Rewriter {
 public:
  /// `rule` gets each node that reads any of `on`, its operands already rewritten, and returns what replaces it.
  Rewriter(Graph& graph, Reads on, std::function<Expr(Expr)> rule)
      : graph_(graph), on_(on), rule_(std::move(rule)) {}

  Expr operator()(Expr root);

 private:
  Graph& graph_;
  Reads on_;
  std::function<Expr(Expr)> rule_;
  std::vector<Expr> done_;
};

/// Evaluates an expression. `given` supplies the value of every leaf other than a constant, and of every curve
/// lookup, for which it also gets the operands' values.
double evaluate(Graph& graph, Expr root, const std::function<double(const Node&, double a, double b)>& given);

}  // namespace sensim
