// The description of a plot, as plain data. The report layer draws it.
#pragma once

#include <optional>

#include "signals/series.hpp"

namespace sensim {

struct PlotAxis {
  std::string label;
  std::string unit;
  bool logarithmic = false;
  std::vector<double> ticks;  ///< chosen by gnuplot if there are none
};

/// Returns true if the values are positive and a linear axis would crowd most of them at its low end, so that a
/// logarithmic axis shows them better. NaN is ignored.
bool spans_decades(std::vector<double> values);

struct Panel {
  PlotAxis y;
  std::vector<Series> series;  ///< named in a legend, unless a lone series has the name of the y axis
  double height = 1;           ///< relative to the other panels; 0.5 suits residuals
  std::optional<PlotAxis> x;   ///< overrides the x axis of the plot
  std::string title;
  /// A polygon to shade for each series. An outline that winds the opposite way inside another is a hole. Regions
  /// beyond the number of series only widen the axis range.
  std::vector<Series> regions;
};

/// The panels fill a grid row by row from the top. Neighbours in a column that have the same x axis share its
/// range. The panels of a row share their y range and the legend of the first.
struct Plot {
  std::string title;
  std::vector<Panel> panels;
  PlotAxis x{"time", "s"};
  std::size_t columns = 1;
};

}  // namespace sensim
