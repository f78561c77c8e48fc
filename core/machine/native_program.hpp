// A program that has run often is given machine code for its arithmetic, where the processor allows. The results
// are the same to the last digit.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

#include "core/machine/tape.hpp"

namespace sensim {

/// Threads may share it.
class NativeProgram {
 public:
  NativeProgram();
  ~NativeProgram();

  /// Runs the program that owns this, which must call no loop. Only its results are sure to reach their registers.
  void run(const Program& program, double* registers, int lanes, std::span<const Curve* const> curves,
           bool shares_time);

  /// Before this many instructions have been run, making machine code would not repay its time.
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
