// What sensim throws. This header is installed, as <sensim/error.hpp>.
#pragma once

#include <memory>
#include <stdexcept>

namespace sensim {

struct Diagnostic;

/// `what()` is the message as the program prints it: the place, the line with a caret, and what to do.
class Error : public std::runtime_error {
 public:
  // For sensim's own use.
  explicit Error(Diagnostic diagnostic);
  const Diagnostic& diagnostic() const { return *diagnostic_; }

 private:
  std::shared_ptr<const Diagnostic> diagnostic_;
};

/// The user's files or arguments are at fault: exit status 2.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A solver or a fit failed: exit status 1.
class RunError : public Error {
 public:
  using Error::Error;
};

/// The work was asked to stop: exit status 130.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

}  // namespace sensim
