// How the command line spells operations and their keys.
#pragma once

#include "operations/operations.hpp"

namespace sensim::cli {

/// The operations that are commands, in the order of `--help`.
std::vector<const operations::Operation*> commands();

/// The keys of an operation that have options, and the command line's own `json` and `watch`.
Keys options_of(const operations::Operation& operation);

/// Such as `--max-step` or `-o,--output`; in capitals for an argument that is given by its place.
std::string option_names(const Key& key);
/// The last of those names.
std::string option_name(const Key& key);
bool is_positional(const Key& key);
bool may_repeat(const Key& key);
/// The key's description, turned round for an option such as `--no-values`.
std::string option_help(const Key& key);

std::string spelt_as_option(const Mention& mention);

/// With quotes where a shell needs them.
std::string shell_word(const std::string& word);

}  // namespace sensim::cli
