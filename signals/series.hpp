// One curve of a plot.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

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

}  // namespace sensim
