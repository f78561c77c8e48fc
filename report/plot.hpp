// Plots, drawn by gnuplot. Any text may stand in them: gnuplot never sees it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "signals/series.hpp"
#include "signals/waveform.hpp"

namespace sensim {

struct PlotAxis {
  std::string label;
  std::string unit;
  bool logarithmic = false;
  std::vector<double> ticks;  ///< chosen by gnuplot if there are none
};

struct Panel {
  PlotAxis y;
  std::vector<Series> series;  ///< named in a legend, unless there is one and the axis has its name
  double height = 1;           ///< relative; a half suits residuals
  std::optional<PlotAxis> x;   ///< in place of the plot's
};

/// The panels fill rows from the top. Neighbours in a column that have the same x axis share its range, and those
/// of a row their y range and the legend of the first.
struct Plot {
  std::string title;
  std::vector<Panel> panels;
  PlotAxis x{"time", "s"};
  std::size_t columns = 1;
};

/// What the field calls a quantity in this unit, such as "pressure"; empty if it has no usual name.
std::string quantity_name(const Unit& unit);

/// A panel for each kind of quantity, in the unit of its first waveform. An SI unit may get a prefix.
std::vector<Panel> panels_of(const std::vector<Waveform>& waves);

std::string plot_svg(Plot plot);

/// As .svg, .pdf or .png. An earlier file stays as it is if this fails.
void write_plot(Plot plot, const std::string& path);

}  // namespace sensim
