// Which file a name stands for.
#pragma once

#include "core/base/context.hpp"
#include "core/language/library.hpp"

namespace sensim {

/// The folder in which the shipped diagrams seem to lie.
inline constexpr std::string_view shipped_folder = "<sensim>/";

/// How a file cache holds a diagram: under this key, in this form.
inline std::string diagram_key(const std::string& path) { return "diagram " + path; }
inline std::string packed_source(const SourceFile& source) { return source.name + '\0' + source.text; }

/// The text of the diagram `name` in `folder`. A name without an ending that is no file means NAME.yaml there, or
/// else the shipped diagram of that name.
std::shared_ptr<const SourceFile> find_diagram(const std::string& name, const std::string& folder,
                                               const Location& asked_at, const Library& library, Context& context);

}  // namespace sensim
