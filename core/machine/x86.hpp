// Machine code for x86-64 with AVX2 and FMA.
#pragma once

#include <memory>

#include "core/machine/tape.hpp"

namespace sensim::x86 {

/// Whether `assemble` can compile the operation. The others are left to the interpreter.
bool has_instruction(Op op);

struct MachineCode {
  std::shared_ptr<const void> memory;  ///< owns the code of the routines
  std::vector<void (*)(double* registers)> routines;
};

/// Compiles one routine for each sequence of instructions. A routine writes to the register array at least the
/// slots marked in `stored`. `lanes` is 1 or `lane_count`. Returns no routines on another architecture, or if the
/// system forbids executable memory.
MachineCode assemble(std::span<const Code> sequences, const std::vector<bool>& stored, int lanes);

}  // namespace sensim::x86
