// Every picture is made as SVG, and converted where another format is asked for.
#pragma once

#include <string>
#include <vector>

#include "core/base/context.hpp"

namespace sensim {

/// The extension of a path in lower case, without its dot; `-` has the first of `known`. Refuses any other.
std::string format_of(const std::string& path, const std::vector<std::string>& known);

/// The endings that `write_picture` knows.
inline std::vector<std::string> picture_formats() { return {"svg", "pdf", "png"}; }

/// The opening tag of a picture, and a white ground.
std::string svg_opening(double width, double height, const std::string& title);

/// Takes a picture that begins with `svg_opening`. An earlier file stays as it is if this fails.
void write_picture(const std::string& svg, const std::string& path, const Context& context);

void write_whole_file(const std::string& bytes, const std::string& path, const Context& context);

}  // namespace sensim
