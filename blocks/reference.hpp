// Generates the documentation of the block library from its definitions.
#pragma once

#include <string>

#include "core/language/library.hpp"

namespace sensim {

/// Lists every block by group, with one line for each.
std::string block_list(const Library& library);

/// Describes the members and equations of one block, as plain text for a terminal.
std::string block_help(const Definition& block);

/// Returns the whole reference page, docs/blocks.md, as Markdown.
std::string reference_markdown(const Library& library);

}  // namespace sensim
