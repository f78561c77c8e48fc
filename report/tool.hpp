// Runs the external programs that lay out and render pictures.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sensim {

struct Tool {
  std::vector<std::string> command;  ///< the program and its arguments
  std::string_view package;          ///< what the user is told to install if the program is missing
  /// Text that complete output has near its end. It is checked because a program may exit with status 0 even though
  /// it could not write.
  std::string_view end_marker;
  std::string_view unset_variable;  ///< an environment variable that the program must not inherit
};

/// Runs a program from the PATH, without a shell, with `input` as its standard input. Waits for it and returns its
/// standard output. Throws `RunError` if it cannot start, fails, or omits `end_marker`.
std::string run_tool(Tool tool, std::string_view input);

}  // namespace sensim
