// Performs a request, and shows what comes of it.
#pragma once

#include <functional>
#include <iosfwd>

#include "operations/operations.hpp"

namespace sensim::cli {

enum class Exit : std::uint8_t { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

struct Terminal {
  std::ostream& out;
  std::ostream& errors;

  /// Prints warnings and progress as they come, and then the result.
  Exit perform(const operations::Request& request, Context& context) const;
  /// Does the work. If that throws, prints the message and returns the status that goes with it.
  Exit reporting_errors(const std::function<Exit()>& work) const;
};

}  // namespace sensim::cli
