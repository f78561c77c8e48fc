#include "unlocked.hpp"

#include <unistd.h>

#include <chrono>
#include <exception>
#include <set>
#include <thread>

namespace sensim::python {
namespace {

// Python's lock guards this.
std::set<AwaitedAtExit*>& awaited() {
  static std::set<AwaitedAtExit*> all;
  return all;
}

// Python's C functions throw nothing, so whatever unwinds out of one is the ending of the thread.
template <class Call>
auto or_sleep_for_good(const Call& call) {
  try {
    return call();
  } catch (...) {
    while (true) pause();
  }
}

}  // namespace

void without_lock(const std::function<void()>& work) {
  PyThreadState* const state = PyEval_SaveThread();
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  or_sleep_for_good([&] { PyEval_RestoreThread(state); });
  if (failure) std::rethrow_exception(failure);
}

void call_back(const pybind11::object& function, const pybind11::tuple& arguments) {
  PyObject* const result = or_sleep_for_good([&] { return PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw pybind11::error_already_set();
  Py_DECREF(result);
}

AwaitedAtExit::AwaitedAtExit(std::atomic<bool>* is_interrupted)
    : is_interrupted_(is_interrupted), process_(getpid()) {
  awaited().insert(this);
}

AwaitedAtExit::~AwaitedAtExit() { awaited().erase(this); }

void AwaitedAtExit::run(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    has_ended_ = true;
    throw;
  }
  has_ended_ = true;
}

// This comes after the handlers of Python's `atexit`, which may still use the module or join a thread that does.
void AwaitedAtExit::install() { Py_AtExit(end_all); }

void AwaitedAtExit::end_all() {
  std::erase_if(awaited(), [](const AwaitedAtExit* each) { return each->process_ != getpid(); });
  for (const AwaitedAtExit* each : awaited()) {
    if (each->is_interrupted_ != nullptr) *each->is_interrupted_ = true;
  }
  // Work that is blocked, as on a pipe, must not keep the process from ending.
  const auto latest = std::chrono::steady_clock::now() + std::chrono::seconds(10);
  for (const AwaitedAtExit* each : awaited()) {
    while (!each->has_ended_ && std::chrono::steady_clock::now() < latest) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }
}

}  // namespace sensim::python
