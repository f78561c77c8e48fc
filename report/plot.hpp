// Plots, drawn by gnuplot. Any text may stand in them: gnuplot never sees it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

struct Series {
  enum class Style : std::uint8_t {
    line,
    points,
    line_and_points,
    steps,
    backdrop,  ///< a broad grey line, for a recording that a model is laid over
    limit,     ///< a thin dashed line
  };

  std::string name;
  std::vector<double> x;  ///< never falling along a long line, or it cannot be thinned
  std::vector<double> y;  ///< NaN leaves a gap
  Style style = Style::line;

  /// For a line of any length: it is thinned as it grows.
  void add(double at, double value);
  /// Keeps the ends, the peaks and the gaps of each of this many stretches of `x`.
  void thin(std::size_t stretches);
};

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

/// The panels fill rows from the top. Those of a column share their x range, and those of a row their y range and
/// the legend of the first.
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
