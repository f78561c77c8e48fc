// Ctrl-C. A front end asks for it, and long work looks for it.
#pragma once

#include <atomic>
#include <exception>

namespace sensim {

class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

/// A signal handler may set this. Whoever catches `Interrupted` clears it.
inline std::atomic<bool> interruption_wanted = false;

inline void stop_if_interrupted() {
  if (interruption_wanted.load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace sensim
