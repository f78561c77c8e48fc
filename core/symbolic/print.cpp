#include "core/symbolic/print.hpp"

#include <fmt/core.h>

namespace sensim {
namespace {

constexpr int highest_precedence = 9;

int precedence(const Node& node) {
  switch (node.op) {
    case Op::select: return 0;
    case Op::logical_or: return 1;
    case Op::logical_and: return 2;
    case Op::logical_not: return 3;
    case Op::less:
    case Op::less_equal:
    case Op::equal: return 4;
    case Op::add:
    case Op::subtract:
    case Op::negate: return 5;
    case Op::multiply:
    case Op::chain:
    case Op::divide: return 6;
    case Op::power: return 7;
    case Op::constant: return node.value() < 0 ? 5 : highest_precedence;
    default: return highest_precedence;
  }
}

struct Printer {
  const Graph& graph;
  const std::function<std::string(const Node&)>& name_of;
  int nodes_left = 400;  // shared nodes are printed in full, so the text could otherwise grow exponentially

  std::string text(Expr expr, int needed) {
    const Node& node = graph[expr];
    if (--nodes_left < 0) return "...";
    return precedence(node) < needed ? "(" + bare(node) + ")" : bare(node);
  }

  std::string bare(const Node& node) {
    const auto [a, b, c] = node.slots;
    const int own = precedence(node);
    std::string sign(spelling(node.op));
    if (node.op == Op::constant) return fmt::format("{:.6g}", node.value());
    if (node.op == Op::time || node.op == Op::time_resolution) return sign;
    if (node.operands().empty()) return name_of(node);
    if (node.op == Op::select) return fmt::format("if {} then {} else {}", text(a, 1), text(b, 1), text(c, 0));
    if (node.op == Op::curve_value) return fmt::format("{}({})", sign, text(b, 0));
    const bool single = node.operands().size() == 1;
    if (own == highest_precedence) {
      return fmt::format("{}({}{})", sign, text(a, 0), single ? "" : ", " + text(b, 0));
    }
    if (single) return sign + text(a, own + 1);
    const bool commutes = node.op == Op::add || node.op == Op::multiply;
    return text(a, node.op == Op::power ? own + 1 : own) + sign + text(b, commutes ? own : own + 1);
  }
};

}  // namespace

std::string print(const Graph& graph, Expr root, const std::function<std::string(const Node& leaf)>& name_of) {
  return Printer{graph, name_of}.text(root, 0);
}

}  // namespace sensim
