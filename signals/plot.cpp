#include "signals/plot.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {

bool spans_decades(std::vector<double> values) {
  constexpr double least_ratio = 30;  // a decade and a half gives a logarithmic axis enough ticks
  constexpr double foot = 0.2;        // crowded means that half of the values lie in this fraction of the axis
  std::erase_if(values, [](double value) { return std::isnan(value); });
  std::ranges::sort(values);
  return !values.empty() && values[0] > 0 && values.back() >= least_ratio * values[0] &&
         values[(values.size() - 1) / 2] < foot * values.back();
}

}  // namespace sensim
