#include "report/plot/pens.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim::plotting {
namespace {

using Style = Series::Style;

// Consecutive pens differ in lightness and in dash pattern, so they can be told apart in greyscale.
constexpr std::array colours{"#14427a", "#d55e00", "#009e73", "#000000", "#b4609a", "#3d9bd6", "#a88400"};
constexpr std::array<std::array<int, 4>, 5> dashes{{{}, {7, 3, 7, 3}, {2, 3, 2, 3}, {9, 3, 2, 3}, {13, 4, 13, 4}}};

constexpr const char* disc = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0";
constexpr const char* square = "m-3-3h6v6h-6z";
constexpr const char* triangle = "m0-4l4 6h-8z";
constexpr std::array<Marker, 6> markers{{{7, disc, true},
                                         {4, square, false},
                                         {9, triangle, true},
                                         {6, disc, false},
                                         {5, square, true},
                                         {8, triangle, false}}};

// Small markers are all filled, since an open one can hardly be seen at that size.
constexpr std::array<Marker, 3> small_markers{markers[0], markers[4], markers[2]};

}  // namespace

std::vector<Pen> pens_for(const Panel& panel) {
  // If any series has more points than this, the panel uses small markers so that they overlap less.
  constexpr std::size_t most_large_markers = 60;
  const bool crowded =
      std::ranges::any_of(panel.series, [](const Series& each) { return each.x.size() > most_large_markers; });
  std::vector<Pen> pens;
  std::size_t used = 0;
  for (const Series& series : panel.series) {
    if (series.style == Style::backdrop) {
      pens.push_back({"#b0b0b0", 3});
    } else if (series.style == Style::limit) {
      pens.push_back({"#555555", 1, true, dashes[1]});
    } else {
      Pen& pen = pens.emplace_back(
          Pen{colours[used % colours.size()], 1.5, series.style != Style::points, dashes[used % dashes.size()]});
      if (series.style == Style::points || series.style == Style::line_and_points) {
        pen.width = 1.1;
        pen.marker = crowded ? &small_markers[used % small_markers.size()] : &markers[used % markers.size()];
        pen.marker_size = crowded && series.x.size() > 1 ? 0.4 : 0.65;
      }
      ++used;
    }
  }
  return pens;
}

std::string gnuplot_style(const Pen& pen, bool in_steps) {
  const char* kind = in_steps                ? "steps"
                     : !pen.has_line         ? "points"
                     : pen.marker != nullptr ? "linespoints"
                                             : "lines";
  std::string style = fmt::format("{} lc rgb '{}' lw {}", kind, pen.colour, pen.width);
  if (pen.has_line && pen.dash[0] != 0) {
    // gnuplot's SVG terminal scales a pattern by half the width of the line.
    const auto length = [&](int i) { return pen.dash[i] * 2 / pen.width; };
    style += fmt::format(" dt ({:.1f},{:.1f},{:.1f},{:.1f})", length(0), length(1), length(2), length(3));
  }
  if (pen.marker != nullptr) style += fmt::format(" pt {} ps {}", pen.marker->type, pen.marker_size);
  return style;
}

std::string legend_sample(const Pen& pen, double x, double y, double length) {
  std::string svg;
  if (pen.has_line) {
    svg += fmt::format(R"(<path d="M{:.1f} {}h{}" stroke="{}" stroke-width="{}" stroke-dasharray="{} {} {} {}"/>)",
                       x, y, length, pen.colour, pen.width, pen.dash[0], pen.dash[1], pen.dash[2], pen.dash[3]);
  }
  if (pen.marker != nullptr) {
    svg += fmt::format(R"(<path d="M{:.1f} {}{}" stroke="{}" fill="{}"/>)", x + length / 2, y, pen.marker->path,
                       pen.colour, pen.marker->filled ? pen.colour : "none");
  }
  return svg;
}

}  // namespace sensim::plotting
