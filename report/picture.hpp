// Writes pictures to files. Every picture is made as SVG, and `rsvg-convert` turns it into PDF or PNG.
#pragma once

#include <string>
#include <vector>

#include "core/base/context.hpp"

namespace sensim {

/// The extension of `path` in lower case, without its dot, or the first of `known` for `-` (standard output).
/// Throws `InputError` if the extension is not among `known`.
std::string format_of(const std::string& path, const std::vector<std::string>& known);

/// The extensions that `write_picture` accepts.
inline std::vector<std::string> picture_formats() { return {"svg", "pdf", "png"}; }

/// The opening `<svg>` tag, the title and a white background. Sizes are in CSS pixels. The caller closes the tag.
std::string svg_opening(double width, double height, const std::string& title);

/// Writes `svg`, which must begin with `svg_opening`, in the format that the extension of `path` names. Throws
/// `InputError` for an unknown extension or a failed write, and `RunError` if the conversion fails. An existing
/// file is then left as it was.
void write_picture(const std::string& svg, const std::string& path, const Context& context);

/// Replaces the file only once all of `bytes` are written. Throws `InputError` if that fails.
void write_whole_file(const std::string& bytes, const std::string& path, const Context& context);

}  // namespace sensim
