// Machine code for x86-64 with AVX2 and FMA.
#pragma once

#include <memory>

#include "core/machine/tape.hpp"

namespace sensim::x86 {

bool has_instruction(Op op);

struct MachineCode {
  std::shared_ptr<const void> memory;
  std::vector<void (*)(double* registers)> routines;
};

/// A routine for each stretch of code, which writes to the registers at least the results that are `stored`. There
/// are none on another processor, or where the system allows no new code.
MachineCode assemble(std::span<const Code> stretches, const std::vector<bool>& stored, int lanes);

}  // namespace sensim::x86
