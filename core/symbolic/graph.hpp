// Every expression of a model, as one graph in which equal expressions are one node.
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

/// The kinds of leaf beneath a node, which say how often its value changes.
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
  std::uint8_t order = 0;  ///< of the derivative that `curve_value` reads
  /// The operands. A leaf keeps its index or its value here, and a curve's number is last.
  std::array<Expr, 3> slots{};

  std::span<const Expr> operands() const { return {slots.data(), static_cast<std::size_t>(operand_count(op))}; }
  int id() const { return static_cast<int>(slots[2]); }
  double value() const;
  friend bool operator==(const Node&, const Node&) = default;
};

class Graph {
 public:
  /// If it grows past its limit, it is refused at `source`.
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
  /// A node like `model`, over other operands.
  Expr remake(Node model, const std::array<Expr, 3>& operands);

  Expr negate(Expr a) { return make(Op::negate, a); }
  Expr add(Expr a, Expr b) { return make(Op::add, a, b); }
  Expr subtract(Expr a, Expr b) { return make(Op::subtract, a, b); }
  Expr multiply(Expr a, Expr b) { return make(Op::multiply, a, b); }
  Expr divide(Expr a, Expr b) { return make(Op::divide, a, b); }

  /// The nodes beneath `roots` that can be reached through nodes that `enter` accepts, operands first.
  std::vector<Expr> cone(std::span<const Expr> roots, const std::function<bool(Expr)>& enter);
  /// The nodes beneath `root` that read any of `on`, operands first.
  std::vector<Expr> cone(Expr root, Reads on);
  /// Where a node stands in the cone last taken, or -1.
  int place(Expr expr) const;

  /// The indices of the leaves of one kind beneath `root`, each once.
  std::vector<int> leaves(Expr root, Op kind);

 private:
  struct Mark {
    std::uint32_t visit = 0;
    int place = -1;
  };

  struct Chain {
    Expr first_user = Expr::none;
    Expr next = Expr::none;  // among the users of its own newest operand
  };

  std::optional<Expr> simplify(Op op, Expr a, Expr b, Expr c);
  std::optional<Expr> simplify_power(Expr base, double exponent);
  Expr intern(Node node);
  Expr& place_in_table(const Node& node);
  Expr append(const Node& node, Expr& place);

  Location source_;
  std::vector<Node> nodes_;
  // A node is looked for beside its newest operand, which is likely in the cache, and only then in the table.
  std::vector<Chain> chains_;    // by node
  std::vector<Expr> variables_;  // by index
  std::vector<Expr> table_;      // open addressing
  std::size_t in_table_ = 0;
  std::vector<Mark> marks_;
  std::vector<std::pair<Expr, int>> path_;  // of the walk in `cone`: a node, and how many of its operands are done
  std::uint32_t visit_ = 0;
};

/// Rewrites expressions from the leaves up, remembering every node that it has seen.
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

/// The value of an expression. `given` supplies that of every leaf but the constants, and of every curve reading.
double evaluate(Graph& graph, Expr root, const std::function<double(const Node&, double a, double b)>& given);

}  // namespace sensim
