// Lays out the panels of a plot. gnuplot draws the axes, tick labels and curves, and all other text is added to its
// SVG here.
#pragma once

#include "core/base/diagnostic.hpp"
#include "signals/plot.hpp"

namespace sensim::plotting {

/// The width of every plot, in CSS pixels.
inline constexpr double page_width = 720;

/// The plot as an SVG document. It must have at least one panel, and each panel must have its `x` set. Throws
/// `InputError` at `file` if there are too many panels or points, and `RunError` if gnuplot fails.
std::string figure_svg(const Plot& plot, const Location& file);

}  // namespace sensim::plotting
