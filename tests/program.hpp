// The whole program, from arguments.
#pragma once

#include <sstream>

#include "cli/command_line.hpp"
#include "testing.hpp"

namespace sensim::testing {

struct Ran {
  int status;
  std::string out;
  std::string errors;
};

inline Ran program(const std::vector<std::string>& arguments) {
  std::ostringstream out;
  std::ostringstream errors;
  const int status = run_program(arguments, out, errors);
  return {status, out.str(), errors.str()};
}

inline std::string contents_of(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace sensim::testing
