// The first pass: text to definitions.
#pragma once

#include <memory>
#include <string>

#include "core/base/context.hpp"
#include "core/language/definition.hpp"

namespace sensim {

/// Reads a diagram, by its path or its shipped name, and the files that it imports. The library must outlive the
/// result.
std::shared_ptr<const Definition> load_diagram(const std::string& path, const Library& library, Context& context);

std::shared_ptr<const Definition> parse_diagram(const std::shared_ptr<const SourceFile>& file,
                                                const Library& library, Context& context);

}  // namespace sensim
