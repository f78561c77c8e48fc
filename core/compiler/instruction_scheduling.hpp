// Instruction scheduling, and other optimisations of a finished program.
#pragma once

#include "core/machine/tape.hpp"

namespace sensim {

/// Fuses multiply-adds, orders the instructions so that the processor can overlap them, and marks the shared
/// results that need not be broadcast to all lanes. `slots` is the number of registers. The program must call no
/// algebraic loop, because loops read its intermediate results.
void schedule_instructions(Program& program, std::size_t slots);

}  // namespace sensim
