// Makes a finished program quicker.
#pragma once

#include "core/machine/tape.hpp"

namespace sensim {

/// Fuses products with sums, orders the instructions so that the processor can overlap them, and notes which shared
/// results need no spreading. The program must call no loop, as those read its slots.
void tune(Program& program, std::size_t slots);

}  // namespace sensim
