#include "signals/series.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace sensim {

void Series::add(double at, double value) {
  constexpr std::size_t longest_kept = 1U << 17U;
  if (x.size() >= longest_kept) thin(longest_kept / 16);
  x.push_back(at);
  y.push_back(value);
}

void Series::thin(std::size_t stretches) {
  if (x.size() <= 4 * stretches || !std::ranges::is_sorted(x)) return;
  const double width = (x.back() - x.front()) / static_cast<double>(stretches);
  std::size_t kept = 0;
  for (std::size_t first = 0, end = 0; first < x.size(); first = end) {
    std::size_t low = first;
    std::size_t high = first;
    std::size_t gap = first;
    for (end = first + 1; end < x.size() && x[end] <= x[first] + width; ++end) {
      if (std::isnan(y[end])) gap = end;
      if (y[end] < y[low] || std::isnan(y[low])) low = end;
      if (y[end] > y[high] || std::isnan(y[high])) high = end;
    }
    std::array chosen{first, low, high, gap, end - 1};
    std::ranges::sort(chosen);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (i > 0 && chosen[i] == chosen[i - 1]) continue;
      x[kept] = x[chosen[i]];
      y[kept++] = y[chosen[i]];
    }
  }
  x.resize(kept);
  y.resize(kept);
}

}  // namespace sensim
