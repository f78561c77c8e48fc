#pragma once

#include <csignal>

#include "core/job.hpp"

namespace sensim {

/// While it lives, Ctrl-C or a scheduler's request to end stops the runs. A second one ends the process.
class CleanStop {
 public:
  CleanStop() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) {
      is_asked = true;
      process_job.interrupted = true;
    };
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
    process_job.interrupted = false;
  }

  /// Only a signal sets this, whereas runs may be interrupted for other reasons too.
  static inline std::atomic<bool> is_asked = false;

 private:
  struct sigaction on_interrupt_ {};
  struct sigaction on_terminate_ {};
};

}  // namespace sensim
