#pragma once

#include <new>
#include <span>
#include <vector>

#include "core/machine/tape.hpp"

namespace sensim {

/// Aligns memory as the tape's vector instructions require.
template <class T>
struct AlignedAllocator {
  using value_type = T;

  T* allocate(std::size_t count) {
    return static_cast<T*>(operator new (count * sizeof(T), std::align_val_t{register_alignment}));
  }
  void deallocate(T* memory, std::size_t /*count*/) {
    operator delete (memory, std::align_val_t{register_alignment});
  }
  friend bool operator==(const AlignedAllocator&, const AlignedAllocator&) = default;
};

/// The numbers that a tape works on, indexed by slot and then by lane. Each lane is one run.
struct Registers {
  int lanes = 1;
  bool shares_time = true;  // false where each lane has its own time
  std::vector<double, AlignedAllocator<double>> values;
  std::vector<const Curve*> curves;
  /// Scratch space that all loops share, with one number for each slot. Whoever uses it must leave it all zero.
  std::vector<double> zeroed_scratch;

  double& at(Slot slot, int lane = 0) { return values[std::size_t{slot} * lanes + lane]; }
  double at(Slot slot, int lane = 0) const { return values[std::size_t{slot} * lanes + lane]; }
  /// Every lane of `count` slots.
  std::span<double> range(Slot first, std::size_t count = 1) {
    return {values.data() + std::size_t{first} * lanes, count * lanes};
  }
  void run(std::span<const Instruction> code) {
    if (code.empty()) return;
    if (lanes == 1) return execute(code, values.data(), curves);
    execute_lanes(code, values.data(), curves, shares_time);
  }
};

}  // namespace sensim
