// Lays out the panels of a plot. gnuplot draws their axes and curves, and all text but the ticks' is added to that.
#pragma once

#include "core/base/diagnostic.hpp"
#include "signals/plot.hpp"

namespace sensim::plotting {

inline constexpr double page_width = 720;

/// The plot has a panel or more, each with an x axis of its own. One that is too large is refused at `file`.
std::string figure_of(const Plot& plot, const Location& file);

}  // namespace sensim::plotting
