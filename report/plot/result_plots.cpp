#include "report/plot/result_plots.hpp"

#include <algorithm>
#include <cmath>

#include "core/compiler/system.hpp"
#include "report/sort_by.hpp"

namespace sensim {
namespace {

using Style = Series::Style;

// More curves than this are hard to tell apart, so the sweep is then shown as scatter plots.
constexpr std::size_t most_curves = 8;

double value_of(const SweepRow& row, std::size_t measure) { return row.outcome.readings[measure].shown(); }

std::vector<Series> curves(const std::vector<Axis>& axes, std::size_t along, std::vector<const SweepRow*> rows,
                           std::size_t measure) {
  sort_by(rows, [&](const SweepRow* row) { return row->point[along]; });
  std::vector<Series> all;
  for (const SweepRow* row : rows) {
    std::string name;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (i == along || axes[i].values.size() == 1) continue;
      name += (name.empty() ? "" : ", ") + axes[i].path.text + " = " + with_unit(row->point[i], axes[i].unit);
    }
    auto curve = std::ranges::find(all, name, &Series::name);
    if (curve == all.end()) curve = all.insert(curve, {name, {}, {}, Style::line_and_points});
    curve->x.push_back(row->point[along]);
    curve->y.push_back(value_of(*row, measure));
  }
  return all;
}

std::vector<Series> scatter(std::size_t along, const std::vector<const SweepRow*>& rows, std::size_t measure) {
  std::vector<Series> all{{"pass", {}, {}, Style::points}, {"fail", {}, {}, Style::points}};
  for (const SweepRow* row : rows) {
    Series& series = all[row->passes() ? 0 : 1];
    series.x.push_back(row->point[along]);
    series.y.push_back(value_of(*row, measure));
  }
  if (all[1].x.empty()) all = {{"", all[0].x, all[0].y, Style::points}};
  return all;
}

}  // namespace

RunPlot::RunPlot(const CompiledModel& compiled) : compiled_(compiled), series_(compiled.outputs().size()) {}

void RunPlot::add_row(double time, std::span<const double> values) {
  for (std::size_t i = 0; i < series_.size(); ++i) series_[i].add(time, values[i]);
}

Plot RunPlot::plot() const {
  const double reach = std::max(std::abs(compiled_.settings().start), std::abs(compiled_.settings().stop));
  // Times that stay below these, in seconds, are shown in µs or in ms, which keeps the tick labels short.
  constexpr double microseconds_below = 2e-4;
  constexpr double milliseconds_below = 0.2;
  const Unit time = *find_unit(reach < microseconds_below ? "µs" : reach < milliseconds_below ? "ms" : "s");
  std::vector<Waveform> waves;
  for (std::size_t i = 0; i < series_.size(); ++i) {
    const Output& output = compiled_.outputs()[i];
    waves.push_back({output.name, output.unit, series_[i].x, series_[i].y});
    for (double& each : waves.back().times) each = time.from_si(each);
  }
  return {compiled_.system().model.diagram->title, panels_of(waves), {"time", time.text}};
}

Plot sweep_plot(const std::string& title, const Sweep& sweep, const std::vector<SweepRow>& rows) {
  const std::vector<Axis>& axes = sweep.axes();
  if (axes.empty()) return {};
  const auto size_of = [](const Axis& axis) { return axis.values.size(); };
  const std::size_t longest = std::ranges::max_element(axes, {}, size_of) - axes.begin();
  const bool as_curves = sweep.size() / size_of(axes[longest]) <= most_curves;
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    if (as_curves ? i == longest : size_of(axes[i]) > 1) columns.push_back(i);
  }
  std::vector<const SweepRow*> runs(rows.size());
  std::ranges::transform(rows, runs.begin(), [](const SweepRow& row) { return &row; });

  Plot plot{.title = title, .columns = columns.size()};
  const std::vector<Reading> readings = sweep.compiled().blank_readings();
  for (std::size_t measure = 0; measure < readings.size(); ++measure) {
    if (!readings[measure].words.empty()) continue;
    std::vector<double> values(rows.size());
    std::ranges::transform(rows, values.begin(), [&](const SweepRow& row) { return value_of(row, measure); });
    for (const std::size_t along : columns) {
      plot.panels.push_back(
          {.y = {readings[measure].name, readings[measure].unit.text, spans_decades(values)},
           .series = as_curves ? curves(axes, along, runs, measure) : scatter(along, runs, measure),
           .x = plot_axis(axes[along])});
      const auto [low, high] = std::ranges::minmax(axes[along].values);
      std::ranges::move(limit_lines(readings[measure], low, high), std::back_inserter(plot.panels.back().series));
    }
  }
  return plot;
}

}  // namespace sensim
