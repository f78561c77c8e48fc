#include "report/plot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "report/picture.hpp"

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

// 20 µm reads better than 2e-05 m.
void choose_prefix(Panel& panel, const Unit& unit) {
  double size = 0;
  for (const Series& series : panel.series) {
    for (const double value : series.y) size = std::fmax(size, std::abs(value));
  }
  if (unit.scale != 1 || unit.offset != 0 || unit.dimension.is_none() || (size >= 0.01 && size < 1e5)) return;
  const bool of_kilograms = unit.text.starts_with("kg");
  for (const std::string prefix : {"M", "k", "", "m", "µ", "n", "p"}) {
    const std::optional<Unit> scaled = find_unit(prefix + unit.text.substr(of_kilograms ? 1 : 0));
    if (!scaled || scaled->dimension != unit.dimension || scaled->from_si(size) < 1) continue;
    panel.y.unit = scaled->text;
    for (Series& series : panel.series) {
      for (double& value : series.y) value = scaled->from_si(value);
    }
    return;
  }
}

}  // namespace

std::string quantity_name(const Unit& unit) {
  for (const auto& [spelling, name] : quantities) {
    if (find_unit(spelling)->dimension == unit.dimension) return name;
  }
  return {};
}

std::vector<Panel> panels_of(const std::vector<Waveform>& waves) {
  std::vector<Panel> panels;
  std::vector<Unit> units;
  for (const Waveform& wave : waves) {
    // Plain numbers, per cents and angles have one dimension, but are not of one kind.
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
  for (std::size_t i = 0; i < panels.size(); ++i) choose_prefix(panels[i], units[i]);
  return panels;
}

void write_plot(Plot plot, const std::string& path) { write_picture(plot_svg(std::move(plot)), path); }

}  // namespace sensim
