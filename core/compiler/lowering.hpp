// The last pass: assigns registers to the graph's nodes and emits instructions, grouped by how often their results
// change.
#pragma once

#include <span>
#include <vector>

#include "core/machine/tape.hpp"
#include "core/symbolic/graph.hpp"

namespace sensim {

/// The code that depends on neither time nor states, and the registers of the leaves.
struct Layout {
  std::size_t slots = 0;
  std::vector<std::pair<Slot, double>> constants;
  Code on_parameters;  ///< run once
  Code on_events;      ///< run whenever a switch or a discrete variable has changed
  /// The unknowns come first, from slot 0. These are the first slots of the other kinds of leaf.
  Slot time = 0;
  Slot time_resolution = 0;
  Slot parameters = 0;
  Slot discrete = 0;
  Slot held = 0;
  Slot previous = 0;
};

class Lowering {
 public:
  struct Counts {
    std::size_t parameters;
    std::size_t discrete;
    std::size_t held;
    std::size_t previous;
  };

  /// An algebraic loop: its iteration variables, and the expressions to evaluate at each iteration.
  struct LoopExpressions {
    std::vector<Expr> unknowns;
    std::vector<Expr> targets;
  };

  /// The graph must not grow afterwards.
  Lowering(Graph& graph, std::span<const Expr> unknowns, Counts counts, std::vector<LoopExpressions> loops);

  enum class Loops : std::uint8_t {
    needed,  ///< solve the loops that the targets depend on
    all,
    given,  ///< solve none, and use the iteration variables as they are
  };
  /// Emits a program whose results are `targets`, in order.
  Program program(std::span<const Expr> targets, Loops solve = Loops::needed);
  /// Emits one iteration of a loop. Whatever does not depend on the loop's unknowns is left to the calling program.
  Program iteration(int loop);

  /// Call this last, because emitting a program adds to the layout.
  Layout finish() { return std::move(layout_); }

 private:
  Slot slot_of(Expr expr);
  Slot place(Expr expr);
  Instruction instruction(Expr expr);
  std::vector<Expr> pending(std::span<const Expr> roots);
  std::vector<bool> needed_loops(std::span<const Expr> targets);

  Graph& graph_;
  Layout layout_;
  std::vector<LoopExpressions> loops_;
  std::vector<Slot> slots_;  // by node
  std::vector<int> levels_;  // by node: the last loop that it depends on, or -1
  std::vector<bool> done_;   // by node, in the program being written
};

}  // namespace sensim
