// Runs gnuplot. A gnuplot string can run shell commands, so it is given only numbers and none of the user's text.
#pragma once

#include <string>

namespace sensim::plotting {

/// Runs `commands`, which hold a `plot` for each panel, as one multiplot of the given size in pixels. They may use
/// the variable `height`. Returns the SVG elements without the enclosing `<svg>`. Throws `RunError` if gnuplot
/// fails.
std::string run_gnuplot(const std::string& commands, double width, double height);

}  // namespace sensim::plotting
