#pragma once

#include "report/plot/plot.hpp"
#include "studies/fit/compare.hpp"

namespace sensim {

/// Each model over its recording, with the error beneath.
Plot overlay_plot(const std::string& title, const std::vector<Overlay>& overlays);

}  // namespace sensim
