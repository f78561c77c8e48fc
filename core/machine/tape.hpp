// Expressions as flat lists of register instructions.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/symbolic/curve.hpp"
#include "core/symbolic/operation.hpp"

namespace sensim {

/// A register. With several lanes, it is that many neighbouring numbers, one for each run.
using Slot = std::uint32_t;

/// What depends on time alone is the same in every lane, and is worked out only for the first few.
enum class Sharing : std::uint8_t {
  none,
  spread,  ///< and then stored in all
  kept,    ///< and left there, as only other shared instructions read it
};

struct Instruction {
  Op op;
  std::uint8_t order;  ///< of the derivative that `curve_value` reads
  Sharing sharing;
  Slot result;
  Slot a;
  Slot b;
  Slot c;  ///< or the number of a curve
};

using Code = std::vector<Instruction>;

template <class Action>
void for_operands(const Instruction& in, const Action& action) {
  const std::array operands{in.a, in.b, in.c};
  for (int i = 0; i < operand_count(in.op); ++i) action(operands[i]);
}

class NativeProgram;

/// Computes some results from the time and the states, given the code that depends on neither.
struct Program {
  /// Before the instruction at `position`, solve this loop.
  struct Call {
    std::size_t position;
    int loop;
  };

  Code code;
  std::vector<Call> calls;
  std::vector<Slot> results;
  std::shared_ptr<NativeProgram> native;  ///< none where it is very short or calls a loop
};

/// Runs that are evaluated side by side.
inline constexpr int lane_count = 16;

/// Registers start at an address that is a multiple of this.
inline constexpr std::size_t register_alignment = 64;

void execute(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves);

/// The same over `lane_count` lanes, with the widest instructions that this processor has, or that the variable
/// SENSIM_INSTRUCTIONS allows. Without `shares_time`, each lane has its own and nothing is shared.
void execute_lanes(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves,
                   bool shares_time);

/// Whether those include AVX2 and FMA.
bool allows_machine_code();

/// One instruction on the numbers `registers[slot * stride]`.
inline double result_of(const Instruction& in, const double* registers, std::size_t stride,
                        std::span<const Curve* const> curves) {
  const double a = registers[in.a * stride];
  const double b = registers[in.b * stride];
  switch (in.op) {
    case Op::segment: return curves[in.c]->segment(a);
    case Op::knot: return curves[in.c]->knot(a);
    case Op::curve_value: return curves[in.c]->value(a, b, in.order);
    default: return apply(in.op, a, b, registers[in.c * stride]);
  }
}

}  // namespace sensim
