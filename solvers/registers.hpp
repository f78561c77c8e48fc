#pragma once

#include <span>
#include <vector>

#include "core/machine/tape.hpp"

namespace sensim {

/// The numbers that a tape works on, for one run or for several side by side.
struct Registers {
  int lanes = 1;
  std::vector<double> values;
  std::vector<const Curve*> curves;

  double& at(Slot slot, int lane = 0) { return values[std::size_t{slot} * lanes + lane]; }
  double at(Slot slot, int lane = 0) const { return values[std::size_t{slot} * lanes + lane]; }
  /// Every lane of `count` slots.
  std::span<double> range(Slot first, std::size_t count = 1) {
    return {values.data() + std::size_t{first} * lanes, count * lanes};
  }
  void run(std::span<const Instruction> code) {
    if (!code.empty()) execute(code, values.data(), lanes, curves);
  }
};

}  // namespace sensim
