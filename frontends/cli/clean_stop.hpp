#pragma once

#include <atomic>
#include <csignal>

namespace sensim::cli {

/// While it lives, Ctrl-C or a scheduler's request to end sets `is_asked`. A second one ends the process.
class CleanStop {
 public:
  CleanStop() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { is_asked = true; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    sigaction(SIGINT, &action, &on_interrupt_);
    sigaction(SIGTERM, &action, &on_terminate_);
  }
  CleanStop(const CleanStop&) = delete;
  CleanStop& operator=(const CleanStop&) = delete;
  ~CleanStop() {
    sigaction(SIGINT, &on_interrupt_, nullptr);
    sigaction(SIGTERM, &on_terminate_, nullptr);
    is_asked = false;
  }

  /// A signal belongs to the whole process, and so does this.
  static inline std::atomic<bool> is_asked = false;

 private:
  struct sigaction on_interrupt_ {};
  struct sigaction on_terminate_ {};
};

}  // namespace sensim::cli
