#include "report/plot/figure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "report/picture.hpp"
#include "report/plot/gnuplot.hpp"
#include "report/plot/pens.hpp"
#include "report/plot/scale.hpp"
#include "report/text.hpp"

namespace sensim::plotting {
namespace {

using Style = Series::Style;

constexpr double least_left_margin = 78;
constexpr double right_margin = 22;
constexpr double column_gap = 22;
constexpr double font_size = 13;
constexpr double legend_line = 18;
constexpr double sample_length = 28;
constexpr std::size_t most_in_legend = 24;  // further curves are only counted
// A plot beyond either of these limits is refused, which bounds the work and the size of the file.
constexpr std::size_t most_panels = 1000;
constexpr std::size_t most_points = 1'000'000;
// A scatter series with more points than this is thinned to one point per pixel.
constexpr std::size_t many_points = 2000;

bool is_limit(const Series& series) { return series.style == Style::limit; }

std::string label_of(const PlotAxis& axis, double room) {
  // The name keeps this many pixels, however long the unit is.
  constexpr double least_name_width = 40;
  const double for_name = room - text_width(with_bracketed_unit(" ", axis.unit), font_size);
  return with_bracketed_unit(shortened(axis.label, font_size, std::max(for_name, least_name_width)), axis.unit);
}

// The y range of a row of panels. A limit is left out if it lies so far from the curves that it would flatten them.
Extremes y_extremes(std::span<const Panel> row) {
  const PlotAxis& axis = row[0].y;
  Extremes curves;
  for (const Panel& panel : row) {
    for (const Series& region : panel.regions) curves.include(region.y, axis);
    for (const Series& series : panel.series) {
      if (!is_limit(series)) curves.include(series.y, axis);
    }
  }
  // Curves that vary by less than this fraction of their magnitude count as flat already, so every limit is shown.
  constexpr double flat_spread = 1e-3;
  // A limit may widen the range by less than this factor, which trades the curves' detail for seeing the limit.
  constexpr double most_widening = 8;
  const double spread = curves.high - curves.low;
  const bool shows_all =
      axis.logarithmic || !(spread > flat_spread * std::max(std::abs(curves.low), std::abs(curves.high)));
  Extremes all = curves;
  for (const Panel& panel : row) {
    for (const Series& series : panel.series) {
      Extremes both = curves;
      both.include(series.y, axis);
      if (shows_all || both.high - both.low < most_widening * spread) all.include(series.y, axis);
    }
  }
  return all;
}

std::vector<std::string> curve_names(const Panel& panel) {
  std::vector<std::string> names;
  for (const Series& series : panel.series) {
    if (!is_limit(series)) names.push_back(series.name);
  }
  return names;
}

class Figure {
 public:
  Figure(const Plot& plot, const Location& file)
      : plot_(plot), file_(file), rows_((plot.panels.size() + plot.columns - 1) / plot.columns) {
    if (plot.panels.size() > most_panels) refuse_size(fmt::format("{} panels", most_panels));
    std::vector<Scale> scales;
    for (std::size_t row = 0; row < rows_; ++row) {
      const Panel& first_panel = panels_in(row)[0];
      scales.emplace_back(first_panel.y, y_extremes(panels_in(row)), first_panel.regions.empty() ? 0.06 : 0,
                          std::max(height_of(first_panel) / 42, 3.0));
      left_ = std::max(left_, std::ceil(38 + text_width(scales.back().longest_label(), 12)));
    }
    for (const std::string& line : wrapped(plot.title, 15 * 1.08, page_width - left_ - right_margin, 4)) {
      add_text(left_, y_ += 20, line, R"(font-size="15" font-weight="bold")");
    }
    for (std::size_t row = 0; row < rows_; ++row) add_row(row, scales[row]);
  }

  std::string svg() const {
    return fmt::format("{}{}<g font-size=\"{}\">\n{}</g>\n</svg>\n", svg_opening(page_width, y_, plot_.title),
                       run_gnuplot(script_, page_width, y_), font_size, labels_svg_);
  }

 private:
  [[noreturn]] void refuse_size(const std::string& limit) const {
    refuse(file_, "a plot holds at most " + limit, "Plot fewer outputs or measures.");
  }

  std::span<const Panel> panels_in(std::size_t row) const {
    const std::size_t first = row * plot_.columns;
    return std::span(plot_.panels).subspan(first, std::min(plot_.columns, plot_.panels.size() - first));
  }
  const PlotAxis& x_axis(std::size_t panel) const { return plot_.panels[panel].x.value(); }
  bool shares_x_with_next(std::size_t panel) const {
    const std::size_t below = panel + plot_.columns;
    return below < plot_.panels.size() && x_axis(below).label == x_axis(panel).label &&
           x_axis(below).unit == x_axis(panel).unit;
  }
  double height_of(const Panel& panel) const {
    return std::round(panel.height * (rows_ == 1 ? 290 : rows_ == 2 ? 200 : 145));
  }
  double panel_width() const {
    return (page_width - left_ - right_margin + column_gap) / plot_.columns - column_gap;
  }
  double left_of(std::size_t column) const { return left_ + column * (panel_width() + column_gap); }

  void add_text(double x, double y, const std::string& text, const std::string& attributes = {}) {
    labels_svg_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes, escaped(text));
  }

  void add_row(std::size_t row, const Scale& y) {
    const std::span<const Panel> panels = panels_in(row);
    const std::size_t first = row * plot_.columns;
    const Panel& first_panel = panels[0];
    y_ += 6;
    const bool is_named = (row > 0 && curve_names(first_panel) == curve_names(panels_in(row - 1)[0])) ||
                          curve_names(first_panel) == std::vector{first_panel.y.label};
    add_legend(first_panel, y, is_named);
    for (std::size_t column = 0; column < panels.size(); ++column) {
      const std::string title = shortened(panels[column].title, font_size, panel_width());
      if (!title.empty()) add_text(left_of(column), y_ + 22, title, R"(font-style="italic")");
    }
    y_ += first_panel.title.empty() ? 8 : 30;
    const double height = height_of(first_panel);
    add_text(20, y_ + height / 2, label_of(first_panel.y, height + 14),
             fmt::format(R"svg(text-anchor="middle" transform="rotate(-90 20 {:.1f})")svg", y_ + height / 2));

    for (std::size_t column = 0; column < panels.size(); ++column) {
      script_ += fmt::format(
          "set lmargin at screen {}\nset rmargin at screen {}\n"
          "set tmargin at screen 1-{}/height\nset bmargin at screen 1-{}/height\n",
          left_of(column) / page_width, (left_of(column) + panel_width()) / page_width, y_, y_ + height);
      const Scale x = x_scale(first + column);
      const bool is_lowest = !shares_x_with_next(first + column);
      script_ += x.commands('x', is_lowest) + y.commands('y', column == 0);
      add_curves(panels[column], x, y);
      if (is_lowest) {
        add_text(left_of(column) + panel_width() / 2, y_ + height + 40,
                 label_of(x_axis(first + column), panel_width()), R"(text-anchor="middle")");
      }
    }
    y_ += height + (shares_x_with_next(first) ? 0 : 52);
  }

  Scale x_scale(std::size_t panel) const {
    const PlotAxis& axis = x_axis(panel);
    Extremes values;
    bool marked = false;
    std::size_t top = panel;
    while (top >= plot_.columns && shares_x_with_next(top - plot_.columns)) top -= plot_.columns;
    for (std::size_t i = top; i == top || shares_x_with_next(i - plot_.columns); i += plot_.columns) {
      for (const Series& series : plot_.panels[i].series) values.include(series.x, axis);
      for (const Series& region : plot_.panels[i].regions) values.include(region.x, axis);
      marked = marked || std::ranges::any_of(pens_for(plot_.panels[i]), &Pen::marker);
    }
    return {axis, values, marked ? 16 / panel_width() : 0, std::max(panel_width() / 85, 2.5)};
  }

  // With `limits_alone`, the curves are left out because the axis label or the row above already names them.
  void add_legend(const Panel& panel, const Scale& y, bool limits_alone) {
    const std::vector<Pen> pens = pens_for(panel);
    // A limit is off the scale beyond this fraction of the axis from its middle. The 1 % over a half spares one on
    // the edge.
    constexpr double off_scale = 0.51;
    // A longer name is cut to this many pixels, so that its entry fits on a line.
    constexpr double widest_name = 480;
    double x = page_width;
    for (std::size_t i = 0; i < pens.size() && i <= most_in_legend; ++i) {
      const Series& series = panel.series[i];
      if (series.name.empty() || (limits_alone && !is_limit(series))) continue;
      const bool has_value = is_limit(series) || series.name.find(" = ") != std::string::npos;
      std::string name = shortened(has_value ? typeset(series.name) : series.name, font_size, widest_name);
      if (is_limit(series) && !series.y.empty() && std::abs(y.fraction(series.y[0]) - 0.5) > off_scale) {
        name += ", off the scale";
      }
      if (i == most_in_legend) name = fmt::format("and {} more", pens.size() - i);
      const double width = sample_length + 6 + text_width(name, font_size);
      if (x + width > page_width - right_margin) {
        x = left_;
        y_ += legend_line;
      }
      if (i < most_in_legend) labels_svg_ += legend_sample(pens[i], x, y_ - 4, sample_length);
      add_text(x + sample_length + 6, y_, name);
      x += width + 20;
    }
  }

  // A series as gnuplot's inline data, in which a blank line makes a gap in the curve. A large scatter series keeps
  // only one point per pixel.
  std::string data_of(const Series& series, const Panel& panel, const Scale& x, const Scale& y) {
    const bool is_cloud = series.style == Style::points && series.x.size() > many_points;
    std::set<std::pair<long, long>> pixels;
    std::string data;
    bool in_gap = true;
    for (std::size_t i = 0; i < series.x.size(); ++i) {
      const bool shown = can_show(series.x[i], panel.x.value()) && can_show(series.y[i], panel.y);
      if (!shown && !in_gap) data += '\n';
      in_gap = !shown;
      if (!shown || (is_cloud && !pixels
                                      .emplace(std::lround(x.fraction(series.x[i]) * panel_width()),
                                               std::lround(y.fraction(series.y[i]) * height_of(panel)))
                                      .second)) {
        continue;
      }
      if (++points_ > most_points) refuse_size(fmt::format("{} points", most_points));
      data += fmt::format("{} {}\n", series.x[i], series.y[i]);
    }
    return data + "e\n";
  }

  void add_curves(const Panel& panel, const Scale& x, const Scale& y) {
    const std::vector<Pen> pens = pens_for(panel);
    std::string curves;
    std::string data;
    for (std::size_t i = 0; i < std::min(panel.regions.size(), pens.size()); ++i) {
      curves += fmt::format(", '-' using 1:2 with filledcurves closed fc rgb '{}' fs transparent solid {} noborder",
                            pens.size() > 1 ? "#404040" : pens[i].colour, pens.size() > 1 ? 0.08 : 0.15);
      data += data_of(panel.regions[i], panel, x, y);
    }
    for (std::size_t i = 0; i < pens.size(); ++i) {
      curves += ", '-' using 1:2 with " + gnuplot_style(pens[i], panel.series[i].style == Style::steps);
      data += data_of(panel.series[i], panel, x, y);
    }
    // Plotting NaN first makes gnuplot draw the axes even if the panel has no data.
    script_ += fmt::format("plot NaN{}\n{}", curves, data);
  }

  const Plot& plot_;
  const Location& file_;
  std::size_t rows_;
  double left_ = least_left_margin;
  double y_ = 4;
  std::size_t points_ = 0;
  std::string script_;
  std::string labels_svg_;
};

}  // namespace

std::string figure_svg(const Plot& plot, const Location& file) { return Figure(plot, file).svg(); }

}  // namespace sensim::plotting
