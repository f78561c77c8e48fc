// The library in words, made from its definitions.
#pragma once

#include <string>

#include "core/language/library.hpp"

namespace sensim {

/// Every block by group, a line each.
std::string block_list(const Library& library);

/// What one block has and does, for a terminal.
std::string block_help(const Definition& block);

/// The whole reference page.
std::string reference_markdown(const Library& library);

}  // namespace sensim
