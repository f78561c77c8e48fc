#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <utility>

#include "cli/shared.hpp"

namespace sensim {

Progress::Progress(bool wanted) : shown_(wanted && isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (shown_) std::cerr << "\r\033[K";
}

Workers Progress::workers(const Invocation& invocation) {
  return {jobs_of(invocation), [this](std::size_t done, std::size_t total) { show(done, total); }};
}

void Progress::show(std::size_t done, std::size_t total) {
  const auto now = std::chrono::steady_clock::now();
  // A study in stages counts each from the start, and a resumed one starts part of the way.
  if (done <= std::exchange(last_, done)) {
    begun_ = now;
    first_ = done;
    next_ = 0;
  }
  const double seconds = std::chrono::duration<double>(now - begun_).count();
  if (!shown_ || seconds < next_) return;
  next_ = seconds + 0.1;
  const double left = seconds * static_cast<double>(total - done) / static_cast<double>(done - first_);
  std::cerr << fmt::format("\r{} of {}{}\033[K", done, total,
                           done > first_ ? fmt::format(", about {:.0f} s left", left) : "");
}

}  // namespace sensim
