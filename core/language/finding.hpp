// Resolves the name of a diagram to a file or to a shipped diagram.
#pragma once

#include "core/base/context.hpp"
#include "core/language/library.hpp"

namespace sensim {

/// The virtual folder that holds the shipped diagrams, as messages and imports see it.
inline constexpr std::string_view shipped_folder = "<sensim>/";

/// The key and the value under which a file cache stores a diagram.
inline std::string diagram_key(const std::string& path) { return "diagram " + path; }
inline std::string packed_source(const SourceFile& source) { return source.name + '\0' + source.text; }

/// Reads the diagram `name` in `folder`. If there is no such file and the name has no extension, tries NAME.yaml
/// and then the shipped diagram of that name. Throws `InputError` at `asked_at` if none is found.
std::shared_ptr<const SourceFile> find_diagram(const std::string& name, const std::string& folder,
                                               const Location& asked_at, const Library& library, Context& context);

}  // namespace sensim
