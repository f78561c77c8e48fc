#pragma once

#include "core/machine/tape.hpp"

namespace sensim {

/// Computes a running error bound (Higham, "Accuracy and stability of numerical algorithms") for code that has just
/// been run, in one lane of `registers`. The rounding error of each result is about its magnitude times the machine
/// epsilon. `magnitudes` has one entry for each slot; an entry of zero stands for the slot's absolute value.
void trace_magnitudes(std::span<const Instruction> code, const double* registers, int lanes, int lane,
                      std::span<double> magnitudes);

}  // namespace sensim
