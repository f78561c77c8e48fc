// gnuplot draws the axes and the curves. Titles, labels and legends are added to its SVG afterwards, so that no
// text of the user's passes through its quoting, which can run commands.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "report/picture.hpp"
#include "report/plot.hpp"
#include "report/text.hpp"
#include "report/tool.hpp"

namespace sensim {
namespace {

using Style = Series::Style;

constexpr double page_width = 720;
constexpr double left_margin = 78;
constexpr double right_margin = 22;
constexpr double column_gap = 22;
constexpr double font_size = 13;
constexpr double legend_line = 18;
constexpr double sample_length = 28;
constexpr std::size_t most_in_legend = 24;

// Neighbours differ in lightness and in dashes, so they can be told apart in grey.
constexpr std::array colours{"#14427a", "#d55e00", "#009e73", "#000000", "#b4609a", "#3d9bd6", "#a88400"};
constexpr std::array<std::array<int, 4>, 5> dashes{{{}, {7, 3, 7, 3}, {2, 3, 2, 3}, {9, 3, 2, 3}, {13, 4, 13, 4}}};

// gnuplot's point types, and the same shapes for the legend.
struct Marker {
  int type;
  const char* path;
  bool filled;
};
constexpr const char* disc = "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0";
constexpr const char* square = "m-3-3h6v6h-6z";
constexpr const char* triangle = "m0-4l4 6h-8z";
constexpr std::array<Marker, 6> markers{{{7, disc, true},
                                         {4, square, false},
                                         {9, triangle, true},
                                         {6, disc, false},
                                         {5, square, true},
                                         {8, triangle, false}}};

struct Pen {
  const char* colour;
  double width;
  std::array<int, 4> dash{};
  const Marker* marker = nullptr;
};

std::vector<Pen> pens_for(const Panel& panel) {
  std::vector<Pen> pens;
  std::size_t used = 0;
  for (const Series& series : panel.series) {
    if (series.style == Style::backdrop) {
      pens.push_back({"#b0b0b0", 3});
    } else if (series.style == Style::limit) {
      pens.push_back({"#555555", 1, dashes[1]});
    } else {
      const bool marked = series.style == Style::points || series.style == Style::line_and_points;
      pens.push_back({colours[used % colours.size()], marked ? 1.1 : 1.5, dashes[used % dashes.size()],
                      marked ? &markers[used % markers.size()] : nullptr});
      ++used;
    }
  }
  return pens;
}

// Beyond these sizes a range and its margins would overflow.
bool can_show(double value, const PlotAxis& axis) {
  return std::abs(value) < 1e200 && (!axis.logarithmic || value > 1e-200);
}

class Range {
 public:
  explicit Range(const PlotAxis& axis) : axis_(axis) {}

  void include(const std::vector<double>& values) {
    for (const double value : values) {
      if (!can_show(value, axis_)) continue;
      low_ = std::min(low_, axis_.logarithmic ? std::log10(value) : value);
      high_ = std::max(high_, axis_.logarithmic ? std::log10(value) : value);
    }
  }

  // The range with a margin, and about `ticks` ticks whose labels have the digits to differ.
  std::string commands(char name, double margin, double ticks, bool labelled) const {
    double low = low_ <= high_ ? low_ : 0;
    double high = low_ <= high_ ? high_ : 1;
    const double size = std::max(std::abs(low), std::abs(high));
    const bool flat = high - low <= std::max(1e-9 * size, 1e-290);
    const double room = !flat ? margin * (high - low) : size > 1e-290 ? 0.1 * size : 1;
    low -= room;
    high += room;
    const double decade = std::pow(10, std::floor(std::log10((high - low) / ticks)));
    const double rough = (high - low) / ticks / decade;
    const double step = decade * (rough < 1.4 ? 1 : rough < 3.2 ? 2 : rough < 7 ? 5 : 10);
    const int digits = flat ? 4 : std::max(static_cast<int>(std::log10(size / step)) + 2, 5);

    std::string marks = axis_.logarithmic ? "autofreq" : fmt::format("{:.3g}", step);
    if (axis_.logarithmic && high - low < 1.5) marks = fmt::format("({})", within_decades(low, high));
    if (!axis_.ticks.empty()) marks = fmt::format("({})", listed(axis_.ticks));
    const auto shown = [&](double value) { return axis_.logarithmic ? std::pow(10, value) : value; };
    return fmt::format(
        "unset logscale {0}\nset {0}range [{1:.16e}:{2:.16e}]\n{3}set {0}tics {4}\nset format {0} '{5}'\n", name,
        shown(low), shown(high), axis_.logarithmic ? fmt::format("set logscale {}\n", name) : "", marks,
        labelled ? fmt::format("%.{}g", digits) : "");
  }

 private:
  static std::string listed(const std::vector<double>& values) {
    std::string list;
    for (const double value : values) list += fmt::format("{}{:.12e}", list.empty() ? "" : ",", value);
    return list;
  }

  static std::string within_decades(double low, double high) {
    std::vector<double> values;
    for (int power = static_cast<int>(std::floor(low)); power <= high; ++power) {
      for (const int digit : {1, 2, 3, 5, 7}) values.push_back(digit * std::pow(10, power));
    }
    return listed(values);
  }

  const PlotAxis& axis_;
  double low_ = std::numeric_limits<double>::infinity();
  double high_ = -std::numeric_limits<double>::infinity();
};

std::string curve_command(const Series& series, const Pen& pen, bool crowded) {
  const char* kind = series.style == Style::steps    ? "steps"
                     : series.style == Style::points ? "points"
                     : pen.marker != nullptr         ? "linespoints"
                                                     : "lines";
  std::string command = fmt::format("'-' using 1:2 with {} lc rgb '{}' lw {}", kind, pen.colour, pen.width);
  if (pen.dash[0] != 0 && series.style != Style::points) {
    // gnuplot's SVG terminal scales a pattern by half the width of the line.
    const auto length = [&](int i) { return pen.dash[i] * 2 / pen.width; };
    command += fmt::format(" dt ({:.1f},{:.1f},{:.1f},{:.1f})", length(0), length(1), length(2), length(3));
  }
  if (pen.marker != nullptr) {
    command += fmt::format(" pt {} ps {}", pen.marker->type, crowded && series.x.size() > 1 ? 0.4 : 0.65);
  }
  return command;
}

class Figure {
 public:
  explicit Figure(const Plot& plot) : plot_(plot), rows_((plot.panels.size() + plot.columns - 1) / plot.columns) {
    for (const std::string& line : wrapped(plot.title, 15 * 1.08, page_width - left_margin - right_margin)) {
      add_text(left_margin, y_ += 20, line, R"(font-size="15" font-weight="bold")");
    }
    for (std::size_t row = 0; row < rows_; ++row) add_row(row);
  }

  std::string svg() const {
    const std::string script = fmt::format(
        "set terminal svg size {:.0f},{:.0f} font 'Helvetica,12' noenhanced\nheight = {:.0f}.0\nset encoding utf8\n"
        "set minussign\nunset key\nset border lw 0.8\nset tics scale 0.6,0.3\nset grid lt 1 lc rgb '#e2e2e2' lw "
        "0.6\n"
        "set multiplot\n{}unset multiplot\n",
        page_width, y_, y_, script_);
    const std::string drawn = run_tool({"gnuplot", "--default-settings"}, script, "gnuplot-nox");
    const std::size_t begin = drawn.find("<g id=\"gnuplot_canvas\"");
    const std::size_t end = drawn.rfind("</svg>");
    if (begin == std::string::npos || end == std::string::npos) throw RunError({{}, "gnuplot gave no picture"});
    return fmt::format("{}{}<g font-size=\"{}\">\n{}</g>\n</svg>\n", svg_opening(page_width, y_, plot_.title),
                       tidied(drawn.substr(begin, end - begin)), font_size, lettering_);
  }

 private:
  // gnuplot's own tooltips and font would override ours, and its groups' names clash when plots share a page.
  static std::string tidied(std::string svg) {
    for (const auto& [opening, closing] : {std::pair<std::string, std::string>{"<title>", "</title>"},
                                           {" font-family=\"", "\""},
                                           {" id=\"gnuplot", "\""}}) {
      for (std::size_t at = svg.find(opening); at != std::string::npos; at = svg.find(opening, at)) {
        svg.erase(at, svg.find(closing, at + opening.size()) + closing.size() - at);
      }
    }
    return svg;
  }

  static std::string label_of(const PlotAxis& axis, double room) {
    const double for_name = room - text_width(with_bracketed_unit(" ", axis.unit), font_size);
    return with_bracketed_unit(shortened(axis.label, font_size, std::max(for_name, 40.0)), typeset(axis.unit));
  }

  const PlotAxis& x_axis(std::size_t panel) const {
    return plot_.panels[panel].x ? *plot_.panels[panel].x : plot_.x;
  }
  bool shares_x_with_next(std::size_t panel) const {
    const std::size_t below = panel + plot_.columns;
    return below < plot_.panels.size() && x_axis(below).label == x_axis(panel).label &&
           x_axis(below).unit == x_axis(panel).unit;
  }
  double panel_width() const {
    return (page_width - left_margin - right_margin + column_gap) / plot_.columns - column_gap;
  }
  double left_of(std::size_t column) const { return left_margin + column * (panel_width() + column_gap); }

  void add_text(double x, double y, const std::string& text, const std::string& attributes = {}) {
    lettering_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, escaped(text));
  }

  void add_row(std::size_t row) {
    const std::size_t first = row * plot_.columns;
    const std::size_t end = std::min(first + plot_.columns, plot_.panels.size());
    const Panel& leader = plot_.panels[first];
    y_ += 6;
    const bool as_above = row > 0 && std::ranges::equal(leader.series, plot_.panels[first - plot_.columns].series,
                                                        {}, &Series::name, &Series::name);
    if (!as_above && (leader.series.size() != 1 || leader.series[0].name != leader.y.label)) add_legend(leader);
    for (std::size_t i = first; i < end; ++i) {
      const std::string& title = plot_.panels[i].title;
      if (!title.empty()) {
        add_text(left_of(i - first), y_ + 22, shortened(title, font_size, panel_width()), R"(font-style="italic")");
      }
    }
    y_ += leader.title.empty() ? 8 : 30;
    const double height = std::round(leader.height * (rows_ == 1 ? 290 : rows_ == 2 ? 200 : 145));
    add_text(20, y_ + height / 2, label_of(leader.y, height + 14),
             fmt::format(R"svg(text-anchor="middle" transform="rotate(-90 20 {:.1f})")svg", y_ + height / 2));

    Range y(leader.y);
    for (std::size_t i = first; i < end; ++i) {
      for (const Series& series : plot_.panels[i].series) y.include(series.y);
      for (const Series& region : plot_.panels[i].regions) y.include(region.y);
    }
    for (std::size_t column = 0; first + column < end; ++column) {
      script_ += fmt::format(
          "set lmargin at screen {}\nset rmargin at screen {}\n"
          "set tmargin at screen 1-{}/height\nset bmargin at screen 1-{}/height\n",
          left_of(column) / page_width, (left_of(column) + panel_width()) / page_width, y_, y_ + height);
      script_ += x_commands(first + column);
      script_ += y.commands('y', leader.regions.empty() ? 0.06 : 0, std::max(height / 42, 3.0), column == 0);
      add_curves(plot_.panels[first + column], x_axis(first + column));
      if (!shares_x_with_next(first + column)) {
        add_text(left_of(column) + panel_width() / 2, y_ + height + 40,
                 label_of(x_axis(first + column), panel_width()), R"(text-anchor="middle")");
      }
    }
    y_ += height + (shares_x_with_next(first) ? 0 : 52);
  }

  std::string x_commands(std::size_t panel) const {
    Range x(x_axis(panel));
    bool marked = false;
    std::size_t top = panel;
    while (top >= plot_.columns && shares_x_with_next(top - plot_.columns)) top -= plot_.columns;
    for (std::size_t i = top; i == top || shares_x_with_next(i - plot_.columns); i += plot_.columns) {
      for (const Series& series : plot_.panels[i].series) x.include(series.x);
      for (const Series& region : plot_.panels[i].regions) x.include(region.x);
      marked = marked || std::ranges::any_of(pens_for(plot_.panels[i]), &Pen::marker);
    }
    return x.commands('x', marked ? 16 / panel_width() : 0, std::max(panel_width() / 85, 2.5),
                      !shares_x_with_next(panel));
  }

  void add_legend(const Panel& panel) {
    const std::vector<Pen> pens = pens_for(panel);
    double x = page_width;
    for (std::size_t i = 0; i < pens.size() && i <= most_in_legend; ++i) {
      if (panel.series[i].name.empty()) continue;
      const bool rest = i == most_in_legend;
      const std::string name =
          rest ? fmt::format("and {} more", pens.size() - i)
               : shortened(panel.series[i].name.find(" = ") != std::string::npos ? typeset(panel.series[i].name)
                                                                                 : panel.series[i].name,
                           font_size, 540);
      const double width = sample_length + 6 + text_width(name, font_size);
      if (x + width > page_width - right_margin) {
        x = left_margin;
        y_ += legend_line;
      }
      if (!rest) add_sample(x, pens[i], panel.series[i].style != Style::points);
      add_text(x + sample_length + 6, y_, name);
      x += width + 20;
    }
  }

  void add_sample(double x, const Pen& pen, bool has_line) {
    if (has_line) {
      lettering_ += fmt::format(
          R"(<path d="M{:.1f} {}h{}" stroke="{}" stroke-width="{}" stroke-dasharray="{} {} {} {}"/>)", x, y_ - 4,
          sample_length, pen.colour, pen.width, pen.dash[0], pen.dash[1], pen.dash[2], pen.dash[3]);
    }
    if (pen.marker != nullptr) {
      lettering_ += fmt::format(R"(<path d="M{:.1f} {}{}" stroke="{}" fill="{}"/>)", x + sample_length / 2, y_ - 4,
                                pen.marker->path, pen.colour, pen.marker->filled ? pen.colour : "none");
    }
  }

  void add_curves(const Panel& panel, const PlotAxis& x) {
    const std::vector<Pen> pens = pens_for(panel);
    std::string curves;
    std::string data;
    const bool crowded = std::ranges::any_of(panel.series, [](const Series& each) { return each.x.size() > 60; });
    const auto add_data = [&](const Series& series) {
      bool in_gap = true;
      for (std::size_t j = 0; j < series.x.size(); ++j) {
        const bool shown = can_show(series.x[j], x) && can_show(series.y[j], panel.y);
        if (shown) data += fmt::format("{} {}\n", series.x[j], series.y[j]);
        if (!shown && !in_gap) data += '\n';
        in_gap = !shown;
      }
      data += "e\n";
    };
    for (std::size_t i = 0; i < std::min(panel.regions.size(), pens.size()); ++i) {
      curves += fmt::format(", '-' using 1:2 with filledcurves closed fc rgb '{}' fs transparent solid {} noborder",
                            pens.size() > 1 ? "#404040" : pens[i].colour, pens.size() > 1 ? 0.08 : 0.15);
      add_data(panel.regions[i]);
    }
    for (std::size_t i = 0; i < pens.size(); ++i) {
      curves += ", " + curve_command(panel.series[i], pens[i], crowded);
      add_data(panel.series[i]);
    }
    // With the undefined curve, a panel without data still has its axes.
    script_ += fmt::format("plot NaN{}\n{}", curves, data);
  }

  const Plot& plot_;
  std::size_t rows_;
  double y_ = 4;
  std::string script_;
  std::string lettering_;
};

}  // namespace

std::string plot_svg(Plot plot) {
  if (plot.panels.empty()) plot.panels.emplace_back();
  for (Panel& panel : plot.panels) {
    for (Series& series : panel.series) {
      if (series.style != Style::points && !panel.x.value_or(plot.x).logarithmic) {
        series.thin(2 * static_cast<std::size_t>(page_width));
      }
      if (series.style == Style::line && series.x.size() == 1) series.style = Style::points;
    }
  }
  return Figure(plot).svg();
}

}  // namespace sensim
