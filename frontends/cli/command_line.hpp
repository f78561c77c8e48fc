#pragma once

#include <iosfwd>
#include <string>
#include <vector>

namespace sensim {

/// The whole program. `arguments` does not include its name. Returns the exit status.
int run_program(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors);

}  // namespace sensim
