#include "report/plot/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "report/picture.hpp"
#include "report/plot/figure.hpp"

namespace sensim {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 22> quantities{{
    {"Pa", "pressure"},
    {"m", "displacement"},
    {"m/s", "velocity"},
    {"m/s^2", "acceleration"},
    {"kg/s", "mass flow"},
    {"m^3/s", "volume flow"},
    {"m^3", "volume"},
    {"m^2", "area"},
    {"V", "voltage"},
    {"A", "current"},
    {"A*s", "charge"},
    {"V/A", "resistance"},
    {"N", "force"},
    {"kg", "mass"},
    {"K", "temperature"},
    {"s", "time"},
    {"Hz", "frequency"},
    {"W", "power"},
    {"J", "energy"},
    {"mol/m^3", "concentration"},
    {"Pa/s", "pressure rate"},
    {"W/m^2", "irradiance"},
}};

// The usual name of the quantity that has the unit's dimension, or an empty string.
std::string quantity_name(const Unit& unit) {
  for (const auto& [spelling, name] : quantities) {
    if (find_unit(spelling)->dimension == unit.dimension) return name;
  }
  return {};
}

// Axes that must keep the same unit, and all the values plotted along them.
struct AxisGroup {
  std::vector<PlotAxis*> axes;
  std::vector<std::vector<double>*> values;

  void add(PlotAxis& axis, Panel& panel, std::vector<double> Series::*coordinate) {
    axes.push_back(&axis);
    for (Series& series : panel.series) values.push_back(&(series.*coordinate));
    for (Series& region : panel.regions) values.push_back(&(region.*coordinate));
  }
};

// Rescales axes in an unprefixed SI unit, since 20 µm reads better than 2e-05 m.
void choose_prefix(const AxisGroup& group) {
  const std::optional<Unit> unit = find_unit(group.axes[0]->unit);
  if (!unit || unit->scale != 1 || unit->offset != 0 || unit->dimension.is_none() ||
      std::ranges::any_of(group.axes,
                          [](const PlotAxis* axis) { return axis->logarithmic || !axis->ticks.empty(); })) {
    return;
  }
  double size = 0;
  for (const std::vector<double>* values : group.values) {
    for (const double value : *values) size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
  }
  // Numbers between these are short enough without a prefix. Long times stay in seconds.
  constexpr double least_plain = 0.01;
  constexpr double greatest_plain = 1e5;
  if (size >= least_plain && (size < greatest_plain || unit->dimension == time_dimension)) return;
  for (const std::string prefix : {"M", "k", "", "m", "µ", "n", "p"}) {
    const std::optional<Unit> scaled = find_unit(prefix + unit->text.substr(unit->text.starts_with("kg") ? 1 : 0));
    if (!scaled || scaled->dimension != unit->dimension || scaled->from_si(size) < 1) continue;
    if (scaled->from_si(size) >= greatest_plain) return;
    for (PlotAxis* axis : group.axes) axis->unit = scaled->text;
    for (std::vector<double>* values : group.values) {
      for (double& value : *values) value = scaled->from_si(value);
    }
    return;
  }
}

void choose_prefixes(Plot& plot) {
  std::map<std::pair<std::string, std::string>, AxisGroup> across;
  std::map<std::size_t, AxisGroup> rows;
  for (std::size_t i = 0; i < plot.panels.size(); ++i) {
    Panel& panel = plot.panels[i];
    PlotAxis& x = panel.x.value();
    across[{x.label, x.unit}].add(x, panel, &Series::x);
    rows[i / plot.columns].add(panel.y, panel, &Series::y);
  }
  for (const auto& [name, group] : across) choose_prefix(group);
  for (const auto& [row, group] : rows) choose_prefix(group);
}

}  // namespace

std::vector<Panel> panels_of(const std::vector<Waveform>& waves) {
  std::vector<Panel> panels;
  std::vector<Unit> units;
  for (const Waveform& wave : waves) {
    // Plain numbers, percentages and angles are all dimensionless, but do not belong on one axis.
    const auto alike = [&](const Unit& unit) {
      return unit.dimension == wave.unit.dimension && (!unit.dimension.is_none() || unit.text == wave.unit.text);
    };
    const std::size_t at = std::ranges::find_if(units, alike) - units.begin();
    if (at == units.size()) {
      units.push_back(wave.unit);
      panels.push_back({{wave.name, wave.unit.text}});
    } else {
      panels[at].y.label = quantity_name(wave.unit);
    }
    Series& series = panels[at].series.emplace_back(Series{wave.name, wave.times, wave.values});
    for (double& value : series.y) value = units[at].from_si(wave.unit.to_si(value));
  }
  return panels;
}

std::string plot_svg(Plot plot, const Location& file) {
  if (plot.panels.empty()) plot.panels.emplace_back();
  for (Panel& panel : plot.panels) {
    if (!panel.x) panel.x = plot.x;
    for (Series& series : panel.series) {
      if (series.style != Series::Style::points && !panel.x->logarithmic) {
        series.thin(2 * static_cast<std::size_t>(plotting::page_width));
      }
      if (series.style == Series::Style::line && series.x.size() == 1) series.style = Series::Style::points;
    }
  }
  choose_prefixes(plot);
  return plotting::figure_svg(plot, file);
}

}  // namespace sensim
