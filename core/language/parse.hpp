// The first pass: parses YAML text into definitions. Names within expressions are resolved later, by `flatten`.
#pragma once

#include <memory>
#include <string>

#include "core/base/context.hpp"
#include "core/language/definition.hpp"

namespace sensim {

/// Reads a diagram, by its path or its shipped name, and the files that it imports. The library must outlive the
/// result. Throws `InputError` if a file is missing or malformed.
std::shared_ptr<const Definition> load_diagram(const std::string& path, const Library& library, Context& context);

/// As `load_diagram`, for text that is already in memory. Imports are relative to the folder in the file's name.
std::shared_ptr<const Definition> parse_diagram(const std::shared_ptr<const SourceFile>& file,
                                                const Library& library, Context& context);

}  // namespace sensim
