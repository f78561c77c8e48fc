// Renders plots with gnuplot. Titles and labels may hold any text, because gnuplot never sees them.
#pragma once

#include <string>
#include <vector>

#include "signals/plot.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// Groups waveforms into a panel for each kind of quantity, and converts them to the unit of the panel's first.
std::vector<Panel> panels_of(const std::vector<Waveform>& waves);

/// The plot as an SVG document. Long curves are thinned, and an SI unit may get a prefix. Throws `InputError` at
/// `file` if there are too many panels or points, and `RunError` if gnuplot fails.
std::string plot_svg(Plot plot, const Location& file = {});

}  // namespace sensim
