// How each curve of a panel is drawn, by gnuplot and in the legend.
#pragma once

#include <array>

#include "signals/plot.hpp"

namespace sensim::plotting {

struct Marker {
  int type;          ///< gnuplot's point type
  const char* path;  ///< the same shape in SVG
  bool filled;
};

struct Pen {
  const char* colour;
  double width;  ///< in pixels
  bool has_line = true;
  std::array<int, 4> dash{};  ///< dash, gap, dash and gap in pixels, or zeros for a solid line
  const Marker* marker = nullptr;
  double marker_size = 0;  ///< gnuplot's point size
};

/// One pen for each series of the panel, in the same order.
std::vector<Pen> pens_for(const Panel& panel);

/// The text that follows `with` in gnuplot's `plot` command.
std::string gnuplot_style(const Pen& pen, bool in_steps);

/// SVG for the sample in a legend: a horizontal line from (`x`, `y`), with the marker at its middle.
std::string legend_sample(const Pen& pen, double x, double y, double length);

}  // namespace sensim::plotting
