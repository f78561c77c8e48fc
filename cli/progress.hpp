#pragma once

#include <chrono>

#include "cli/command.hpp"
#include "studies/study.hpp"

namespace sensim {

/// One line on standard error that is rewritten, on a terminal only.
class Progress {
 public:
  explicit Progress(bool wanted = true);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// They must not outlive it.
  Workers workers(const Invocation& invocation);

 private:
  void show(std::size_t done, std::size_t total);

  bool shown_;
  std::chrono::steady_clock::time_point begun_;  // when `first_` were done
  std::size_t first_ = 0;
  std::size_t last_ = SIZE_MAX;
  double next_ = 0;
};

}  // namespace sensim
