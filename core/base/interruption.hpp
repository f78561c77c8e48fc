#pragma once

#include <atomic>

#include "core/base/error.hpp"

namespace sensim {

/// Lets long work find out that it is asked to stop. The default one never asks.
class Interruption {
 public:
  Interruption() = default;
  /// The flag must outlive every copy.
  explicit Interruption(const std::atomic<bool>& flag) : flag_(&flag) {}

  /// Throws `Interrupted` once the flag is set. It is cheap enough to call at every step.
  void check() const {
    if (flag_ != nullptr && flag_->load(std::memory_order_relaxed)) throw Interrupted();
  }

 private:
  const std::atomic<bool>* flag_ = nullptr;
};

}  // namespace sensim
