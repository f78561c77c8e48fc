// Plots, drawn by gnuplot. Any text may stand in them: gnuplot never sees it.
#pragma once

#include <string>
#include <vector>

#include "signals/plot.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// A panel for each kind of quantity, in the unit of its first waveform.
std::vector<Panel> panels_of(const std::vector<Waveform>& waves);

/// An SI unit may get a prefix. A plot that is too large is refused in the name of `file`.
std::string plot_svg(Plot plot, const Location& file = {});

}  // namespace sensim
