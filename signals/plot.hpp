// What a plot shows. The report layer draws it.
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

/// Whether a linear axis would crowd most of the values at its foot, so that a logarithmic one shows them better.
bool spans_decades(std::vector<double> values);

struct Panel {
  PlotAxis y;
  std::vector<Series> series;  ///< named in a legend, unless there is one and the axis has its name
  double height = 1;           ///< relative; a half suits residuals
  std::optional<PlotAxis> x;   ///< in place of the plot's
  std::string title;
  /// An outline to shade for each series; one that runs the other way round within another is a hole. Any further
  /// ones only widen the range.
  std::vector<Series> regions;
};

/// The panels fill rows from the top. Neighbours in a column that have the same x axis share its range, and those
/// of a row their y range and the legend of the first.
struct Plot {
  std::string title;
  std::vector<Panel> panels;
  PlotAxis x{"time", "s"};
  std::size_t columns = 1;
};

}  // namespace sensim
