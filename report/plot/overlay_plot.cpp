#include "report/plot/overlay_plot.hpp"

namespace sensim {

Plot overlay_plot(const std::string& title, const std::vector<Overlay>& overlays) {
  // A recording with more samples is drawn as a line, since its markers would run together.
  constexpr std::size_t most_points = 150;
  Plot plot{title};
  for (const Overlay& overlay : overlays) {
    const Waveform& recorded = overlay.recorded;
    const bool few = recorded.times.size() <= most_points;
    Series error{"error", recorded.times, overlay.model, few ? Series::Style::points : Series::Style::line};
    for (std::size_t i = 0; i < error.y.size(); ++i) error.y[i] -= recorded.values[i];
    plot.panels.push_back(
        {{recorded.name, recorded.unit.text},
         {{"recording", recorded.times, recorded.values, few ? Series::Style::points : Series::Style::backdrop},
          {"model", recorded.times, overlay.model}}});
    plot.panels.push_back({{"error", recorded.unit.text}, {error}, 0.5});
  }
  return plot;
}

}  // namespace sensim
