// Plots, drawn by gnuplot. Any text may stand in them: gnuplot never sees it.
#pragma once

#include <string>
#include <vector>

#include "signals/plot.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// What the field calls a quantity in this unit, such as "pressure"; empty if it has no usual name.
std::string quantity_name(const Unit& unit);

/// A panel for each kind of quantity, in the unit of its first waveform. An SI unit may get a prefix.
std::vector<Panel> panels_of(const std::vector<Waveform>& waves);

std::string plot_svg(Plot plot);

/// As .svg, .pdf or .png. An earlier file stays as it is if this fails.
void write_plot(Plot plot, const std::string& path);

}  // namespace sensim
