#include "core/compiler/instruction_scheduling.hpp"

#include <algorithm>
#include <limits>

#include "core/machine/native_program.hpp"

namespace sensim {
namespace {

constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

// Fuses each product that is read only by one sum or difference into that instruction.
void fuse_multiply_adds(Program& program, std::size_t slots) {
  std::vector<int> readers(slots);
  for (const Slot slot : program.results) ++readers[slot];
  for (const Instruction& in : program.code) for_operands(in, [&](Slot slot) { ++readers[slot]; });
  std::vector<std::uint32_t> product_at(slots, none);
  for (std::uint32_t i = 0; i < program.code.size(); ++i) {
    Instruction& in = program.code[i];
    if (in.op == Op::multiply && readers[in.result] == 1) product_at[in.result] = i;
    if (in.op != Op::add && in.op != Op::subtract) continue;
    const bool first = product_at[in.a] != none;
    if (!first && product_at[in.b] == none) continue;
    Instruction& product = program.code[product_at[first ? in.a : in.b]];
    const Op op = in.op == Op::add ? Op::multiply_add : (first ? Op::multiply_subtract : Op::subtract_product);
    in = {op, 0, in.sharing, in.result, product.a, product.b, first ? in.b : in.a};
    product.op = Op::constant;
  }
  std::erase_if(program.code, [](const Instruction& in) { return in.op == Op::constant; });
}

// The approximate latency, as the number of simple instructions that can start before the result is ready.
int latency_of(Op op) {
  switch (op) {
    case Op::divide: return 6;
    case Op::sqrt: return 9;
    case Op::exp:
    case Op::log:
    case Op::sin:
    case Op::cos: return 10;
    case Op::power: return 16;
    default: return 3;
  }
}

// List scheduling: of the instructions whose operands are ready, the one with the longest critical path goes first.
// Results pass through memory, so an instruction that depends on the one just before it stalls for several times
// its own duration.
void list_schedule(Code& code, std::size_t slots) {
  struct Task {
    int critical_path = 0;
    int ready_at = 0;
    int waits_for = 0;
    std::vector<std::uint32_t> readers;
  };
  std::vector<Task> tasks(code.size());
  std::vector<std::uint32_t> place(slots, none);
  std::vector<std::uint32_t> free;
  for (std::uint32_t i = 0; i < code.size(); ++i) {
    for_operands(code[i], [&](Slot slot) {
      if (place[slot] == none) return;
      tasks[place[slot]].readers.push_back(i);
      ++tasks[i].waits_for;
    });
    place[code[i].result] = i;
    if (tasks[i].waits_for == 0) free.push_back(i);
  }
  for (std::size_t i = code.size(); i-- > 0;) {
    for (const std::uint32_t reader : tasks[i].readers) {
      tasks[i].critical_path = std::max(tasks[i].critical_path, tasks[reader].critical_path);
    }
    tasks[i].critical_path += latency_of(code[i].op);
  }
  Code ordered;
  for (int now = 0; !free.empty(); ++now) {
    const auto next = std::ranges::min_element(free, {}, [&](std::uint32_t i) {
      return std::pair{std::max(tasks[i].ready_at, now), -tasks[i].critical_path};
    });
    const std::uint32_t chosen = *next;
    free.erase(next);
    now = std::max(now, tasks[chosen].ready_at);
    ordered.push_back(code[chosen]);
    for (const std::uint32_t reader : tasks[chosen].readers) {
      tasks[reader].ready_at = std::max(tasks[reader].ready_at, now + latency_of(code[chosen].op));
      if (--tasks[reader].waits_for == 0) free.push_back(reader);
    }
  }
  code = std::move(ordered);
}

// A result that is the same in all lanes need not be broadcast if only other such instructions read it.
void keep_shared_results(Program& program, std::size_t slots) {
  std::vector<bool> wanted_in_all(slots);
  for (const Slot slot : program.results) wanted_in_all[slot] = true;
  for (auto in = program.code.rbegin(); in != program.code.rend(); ++in) {
    if (in->sharing == Sharing::none) for_operands(*in, [&](Slot slot) { wanted_in_all[slot] = true; });
    if (in->sharing == Sharing::spread && !wanted_in_all[in->result]) in->sharing = Sharing::kept;
  }
}

}  // namespace

void schedule_instructions(Program& program, std::size_t slots) {
  if (program.code.empty()) return;
  fuse_multiply_adds(program, slots);
  // A long program comes from a row of similar blocks. Their instructions already overlap, and the processor
  // predicts their regular order well.
  constexpr std::size_t longest_reordered = 2000;
  if (program.code.size() <= longest_reordered) list_schedule(program.code, slots);
  keep_shared_results(program, slots);
  // Machine code has a fixed cost for each call, which a program this short would not repay.
  constexpr std::size_t longest_always_interpreted = 3;
  if (program.code.size() > longest_always_interpreted) program.native = std::make_shared<NativeProgram>();
}

}  // namespace sensim
