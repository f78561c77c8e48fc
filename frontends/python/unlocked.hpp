// Work without Python's global lock, which is safe when the interpreter exits in the middle of it.
//
// An exiting interpreter ends a daemon thread as soon as that asks for the lock, by unwinding its stack. That
// aborts the process in a destructor, and elsewhere frees Python's objects without the lock. So such a thread is
// left asleep instead. The work that it began is interrupted and awaited, as it must not outlive the library's
// static objects.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <functional>

namespace sensim::python {

/// Calls `work`, which must not touch Python, with the lock released, and passes on its exception.
void without_lock(const std::function<void()>& work);

/// Calls a Python function, which may give up the lock and ask for it again.
void call_back(const pybind11::object& function, const pybind11::tuple& arguments);

/// Announces work that the exit of the process must wait for. Make and destroy it with the lock held.
class AwaitedAtExit {
 public:
  /// The flag, if one is given, is set at exit to cut the work short.
  explicit AwaitedAtExit(std::atomic<bool>* is_interrupted = nullptr);
  AwaitedAtExit(const AwaitedAtExit&) = delete;
  AwaitedAtExit& operator=(const AwaitedAtExit&) = delete;
  ~AwaitedAtExit();

  /// Does the work, on any thread. Call it once.
  void run(const std::function<void()>& work);

  /// Call it once, when the module is imported.
  static void install();

 private:
  static void end_all();

  std::atomic<bool>* is_interrupted_;
  std::atomic<bool> has_ended_ = false;
  int process_;  // a forked child inherits this object, but not the thread that works
};

}  // namespace sensim::python
