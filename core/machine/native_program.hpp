// A just-in-time compiler. Once a program has run often, its arithmetic is compiled to machine code, if the
// processor allows. The results are identical to the interpreter's.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

#include "core/machine/tape.hpp"

namespace sensim {

/// The machine code of one `Program`. Threads may share it.
class NativeProgram {
 public:
  NativeProgram();
  ~NativeProgram();

  /// Runs the program that owns this object, which must call no algebraic loop. `lanes` is 1 or `lane_count`.
  /// Intermediate values may not be written to `registers`; only the program's results are sure to be.
  void run(const Program& program, double* registers, int lanes, std::span<const Curve* const> curves,
           bool shares_time);

  /// The number of instructions to interpret before compiling. For fewer, compiling would not repay its time.
  static constexpr std::size_t warm_up = 20'000;

 private:
  struct Compiled;
  struct Form {
    std::atomic<std::size_t> runs = 0;
    std::atomic<const Compiled*> ready = nullptr;
    std::once_flag once;
    std::unique_ptr<Compiled> compiled;
  };

  std::array<Form, 2> forms_;  // for one lane, and for all
};

}  // namespace sensim
