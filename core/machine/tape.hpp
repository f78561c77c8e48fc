// The tape: expressions as flat lists of register instructions, and their interpreter.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/symbolic/curve.hpp"
#include "core/symbolic/operation.hpp"

namespace sensim {

/// The index of a register. With SIMD lanes, a register is `lane_count` consecutive doubles, one for each run.
using Slot = std::uint32_t;

/// A value that depends on time alone is the same in every lane, so it is computed for the first SIMD vector only.
enum class Sharing : std::uint8_t {
  none,    ///< it is computed in every lane
  spread,  ///< it is computed once, and broadcast to all lanes
  kept,    ///< it is not broadcast, because only other shared instructions read it
};

struct Instruction {
  Op op;
  std::uint8_t order;  ///< the order of the derivative that `curve_value` reads
  Sharing sharing;
  Slot result;
  Slot a;
  Slot b;
  Slot c;  ///< the third operand, or the number of a curve
};

using Code = std::vector<Instruction>;

template <class Action>
void for_operands(const Instruction& in, const Action& action) {
  const std::array operands{in.a, in.b, in.c};
  for (int i = 0; i < operand_count(in.op); ++i) action(operands[i]);
}

class NativeProgram;

/// Computes results from the time and the states. The code that depends on neither (see `Layout`) must have run
/// first.
struct Program {
  /// The algebraic loop `loop` must be solved before the instruction at `position`.
  struct Call {
    std::size_t position;
    int loop;
  };

  Code code;
  std::vector<Call> calls;
  std::vector<Slot> results;
  std::shared_ptr<NativeProgram> native;  ///< null if the program is very short or calls a loop
};

/// The number of runs that are evaluated together in SIMD lanes.
inline constexpr int lane_count = 16;

/// The register array must be aligned to this many bytes.
inline constexpr std::size_t register_alignment = 64;

/// Interprets the code for a single run. `curves` is indexed by curve number.
void execute(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves);

/// Interprets the code in `lane_count` lanes, with the widest instruction set that the processor has and the
/// environment variable SENSIM_INSTRUCTIONS allows; an unknown value of that throws `InputError`. If `shares_time`
/// is false, each lane has its own time and `Sharing` is ignored.
void execute_lanes(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves,
                   bool shares_time);

/// Whether that instruction set includes AVX2 and FMA, which the machine code needs.
bool allows_machine_code();

/// Evaluates one instruction, reading each operand from `registers[slot * stride]`.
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
