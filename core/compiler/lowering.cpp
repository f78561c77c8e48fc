#include "core/compiler/lowering.hpp"

#include <algorithm>
#include <limits>

#include "core/compiler/instruction_scheduling.hpp"

namespace sensim {
namespace {

constexpr Slot no_slot = std::numeric_limits<Slot>::max();

}  // namespace

Lowering::Lowering(Graph& graph, std::span<const Expr> unknowns, Counts counts, std::vector<LoopExpressions> loops)
    : graph_(graph), loops_(std::move(loops)), slots_(graph.size(), no_slot), levels_(graph.size(), -1) {
  const auto reserve = [this](std::size_t count) { return static_cast<Slot>((layout_.slots += count) - count); };
  for (const Expr unknown : unknowns) {
    const Slot slot = reserve(1);
    if (unknown != Expr::none) slots_[index(unknown)] = slot;
  }
  layout_.time = reserve(1);
  layout_.time_resolution = reserve(1);
  layout_.parameters = reserve(counts.parameters);
  layout_.discrete = reserve(counts.discrete);
  layout_.held = reserve(counts.held);
  layout_.previous = reserve(counts.previous);

  for (std::size_t loop = 0; loop < loops_.size(); ++loop) {
    for (const Expr unknown : loops_[loop].unknowns) levels_[index(unknown)] = static_cast<int>(loop);
  }
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const Expr operand : graph[Expr(node)].operands()) {
      levels_[node] = std::max(levels_[node], levels_[index(operand)]);
    }
  }
}

Slot Lowering::place(Expr expr) {
  Slot& slot = slots_[index(expr)];
  if (slot != no_slot) return slot;
  const Node& node = graph_[expr];
  switch (node.op) {
    case Op::time: return slot = layout_.time;
    case Op::time_resolution: return slot = layout_.time_resolution;
    case Op::parameter: return slot = layout_.parameters + node.id();
    case Op::discrete: return slot = layout_.discrete + node.id();
    case Op::held: return slot = layout_.held + node.id();
    case Op::previous: return slot = layout_.previous + node.id();
    default: slot = static_cast<Slot>(layout_.slots++);
  }
  if (node.op == Op::constant) layout_.constants.emplace_back(slot, node.value());
  return slot;
}

// An expression that depends on neither time nor states is hoisted into the layout's code when it is first met.
Slot Lowering::slot_of(Expr expr) {
  if (slots_[index(expr)] != no_slot || graph_[expr].operands().empty() ||
      graph_.depends(expr, reads::continuous)) {
    return place(expr);
  }
  for (const Expr each : graph_.cone({&expr, 1}, [this](Expr node) { return slots_[index(node)] == no_slot; })) {
    if (graph_[each].operands().empty()) continue;
    const Instruction made = instruction(each);
    (graph_.depends(each, reads::events) ? layout_.on_events : layout_.on_parameters).push_back(made);
  }
  return place(expr);
}

Instruction Lowering::instruction(Expr expr) {
  const Node& node = graph_[expr];
  std::array<Slot, 3> in{};
  std::ranges::transform(node.operands(), in.begin(), [this](Expr operand) { return slot_of(operand); });
  if (reads_curve(node.op)) in[2] = node.id();
  return {node.op, node.order, node.reads == reads::time ? Sharing::spread : Sharing::none, place(expr), in[0],
          in[1],   in[2]};
}

std::vector<Expr> Lowering::pending(std::span<const Expr> roots) {
  return graph_.cone(roots, [this](Expr expr) {
    return !done_[index(expr)] && graph_.depends(expr, reads::continuous) && !graph_[expr].operands().empty();
  });
}

std::vector<bool> Lowering::needed_loops(std::span<const Expr> targets) {
  std::vector<bool> needed(loops_.size());
  std::vector<bool> seen(graph_.size());
  const auto search = [&](std::span<const Expr> roots) {
    for (const Expr expr :
         graph_.cone(roots, [&](Expr each) { return levels_[index(each)] >= 0 && !seen[index(each)]; })) {
      seen[index(expr)] = true;
      needed[levels_[index(expr)]] = true;
    }
  };
  search(targets);
  for (std::size_t loop = loops_.size(); loop-- > 0;) {
    if (needed[loop]) search(loops_[loop].targets);
  }
  return needed;
}

Program Lowering::program(std::span<const Expr> targets, Loops solve) {
  Program program;
  done_.assign(graph_.size(), false);
  // The results get their slots first, so that they are contiguous. In a large model they are then read several
  // times as fast.
  for (const Expr target : targets) program.results.push_back(slot_of(target));
  const auto write = [&](std::span<const Expr> roots, int below_level) {
    for (const Expr expr : pending(roots)) {
      if (levels_[index(expr)] >= below_level) continue;
      program.code.push_back(instruction(expr));
      done_[index(expr)] = true;
    }
  };
  const std::vector<bool> called =
      solve == Loops::needed ? needed_loops(targets) : std::vector(loops_.size(), solve == Loops::all);
  const int loops = static_cast<int>(loops_.size());
  for (int loop = 0; loop < loops; ++loop) {
    if (!called[loop]) continue;
    write(loops_[loop].targets, loop);
    program.calls.push_back({program.code.size(), loop});
  }
  write(targets, loops);
  if (program.calls.empty()) schedule_instructions(program, layout_.slots);
  return program;
}

Program Lowering::iteration(int loop) {
  Program program;
  const std::vector<Expr>& targets = loops_[loop].targets;
  const auto is_inside = [&](Expr expr) {
    return levels_[index(expr)] == loop && !graph_[expr].operands().empty();
  };
  for (const Expr expr : graph_.cone(targets, is_inside)) program.code.push_back(instruction(expr));
  for (const Expr target : targets) program.results.push_back(slot_of(target));
  return program;
}

}  // namespace sensim
