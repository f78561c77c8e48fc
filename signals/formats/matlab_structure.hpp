// Validates a level 5 MAT-file before matio reads it. matio trusts the stated sizes, so it reads out of bounds
// where an array is shorter than it claims, and it follows any nesting until the stack overflows.
#pragma once

#include "signals/formats/binary_file.hpp"
#include "signals/formats/format.hpp"

namespace sensim::formats {

/// Refuses a level 5 file that does not hold what it states, or exceeds a limit. Files of other versions pass
/// unchecked.
void check_matlab_structure(BinaryFile& file, const Reading& reading);

}  // namespace sensim::formats
