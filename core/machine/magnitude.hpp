#pragma once

#include "core/machine/tape.hpp"

namespace sensim {

/// For code that has just been run on one lane of `registers`: how large the terms behind each result were, so
/// that rounding has made it uncertain by about that times the machine epsilon (a running error bound, as in
/// Higham, "Accuracy and stability of numerical algorithms"). `magnitudes` has one number a slot; zero means "its
/// value".
void trace_magnitudes(std::span<const Instruction> code, const double* registers, int lanes, int lane,
                      std::span<double> magnitudes);

}  // namespace sensim
