#pragma once

#include "cli/terminal.hpp"

namespace sensim::cli {

/// Performs the request again whenever a file that it wanted changes, until Ctrl-C.
Exit watch(const operations::Request& request, const Terminal& terminal);

}  // namespace sensim::cli
