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
  std::vector<double> x;  ///< a long line can be thinned only if this never decreases
  std::vector<double> y;  ///< NaN leaves a gap
  Style style = Style::line;

  /// Appends a point. A long line is thinned as it grows, so its memory is bounded.
  void add(double at, double value);
  /// Min-max decimation: divides `x` into this many intervals, and keeps the ends, the extremes and a gap of each.
  void thin(std::size_t stretches);
};

}  // namespace sensim
