#include <algorithm>
#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

void compute_nonlinearity(const MeasureInput& input, Measured& measured) {
  const auto [response, cause] = at_same_times(input.waveforms.at("of"), input.waveforms.at("against"));
  const std::vector<double>& x = cause.values;
  const std::vector<double>& y = response.values;
  const std::size_t low = std::ranges::min_element(x) - x.begin();
  const std::size_t high = std::ranges::max_element(x) - x.begin();
  if (is_flat(x)) throw NoReading("the wave under 'against' does not change");
  if (std::ranges::none_of(x, [&](double each) { return each > x[low] && each < x[high]; })) {
    throw NoReading("the wave under 'against' has no samples between the ends of its range");
  }
  const Calibration line = input.numbers.at("line") == 0
                               ? calibrate({x[low], x[high]}, {y[low], y[high]}, true, true)
                               : calibrate(x, y, true, true);
  const double span = line.gain * (x[high] - x[low]);
  if (!(std::abs(span) > 1e-12 * std::abs(y[low]))) throw NoReading("the straight line is level");

  std::vector<double> deviations(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) deviations[i] = (y[i] - line.gain * x[i] - line.offset) / span;
  const double middle = (x[low] + x[high]) / 2;
  double at_middle = 0;
  double passes = 0;
  for (std::size_t i = 1; i < x.size(); ++i) {
    if ((x[i - 1] < middle) == (x[i] < middle)) continue;
    at_middle += std::lerp(deviations[i - 1], deviations[i], (middle - x[i - 1]) / (x[i] - x[i - 1]));
    ++passes;
  }
  const auto [least, most] = std::ranges::minmax(deviations);
  measured.values = {std::max(-least, most), at_middle / passes};
  if (!input.wants_details) return;
  const MeasureResult along{"against", like_against};
  measured.table = {{along, x}, {{"of", like_of}, y}, {{"deviation", "%"}, deviations}};
  measured.panels = {{along, {"of", like_of}, {{"of", x, y}}},
                     {along, {"deviation", "%"}, {{"deviation", x, deviations}}}};
}

}  // namespace

MeasureType nonlinearity_measure() {
  using Kind = MeasureKey::Kind;
  return {
      "nonlinearity",
      "How far one wave against another lies from a straight line, as a share of that line's span.",
      {{"of", Kind::waveform, "the response"},
       {"against", Kind::waveform, "its cause, which goes slowly over the range"},
       {"line", Kind::choice, "through the ends of the range, or by least squares", "", "ends", {"ends", "best"}}},
      {{"largest", "%"}, {"middle", "%"}},
      compute_nonlinearity};
}

}  // namespace sensim
