#pragma once

#include <cstddef>
#include <functional>

namespace sensim {

/// How the runs of a study are shared out among threads, and who is told of their progress.
struct Workers {
  int jobs = 1;
  std::function<void(std::size_t done, std::size_t total)> progress;  ///< called from any thread, one at a time

  void report(std::size_t done, std::size_t total) const {
    if (progress) progress(done, total);
  }
};

}  // namespace sensim
