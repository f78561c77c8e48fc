// The programs that lay out and render pictures.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sensim {

/// Starts a program from the PATH, without a shell, and returns its standard output. Throws `RunError` if it fails,
/// and names `package` if it is not installed.
std::string run_tool(std::vector<std::string> command, std::string_view input, std::string_view package);

}  // namespace sensim
