// The reference pages that are made from the tables of operations and keys.
#pragma once

#include <string>

namespace sensim::cli {

std::string man_page();
/// docs/keys.md
std::string key_reference();

}  // namespace sensim::cli
