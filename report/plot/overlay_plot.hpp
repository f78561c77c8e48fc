// The plot of a comparison or a fit.
#pragma once

#include "report/plot/plot.hpp"
#include "studies/fit/compare.hpp"

namespace sensim {

/// Two panels for each overlay: the model over the recording, and beneath it the error, model minus recording.
Plot overlay_plot(const std::string& title, const std::vector<Overlay>& overlays);

}  // namespace sensim
