#include "solvers/integrators/breakpoints.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {

// A chord is extended from the last breakpoint for as long as one slope keeps every knot within the tolerance of
// it.
Table breakpoints_of(const Table& table) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (int n = 1; table.knot(n) < unbounded; ++n) ys.push_back(table.value(n, xs.emplace_back(table.knot(n)), 0));
  const auto [least, most] = std::ranges::minmax(ys);
  constexpr double share_of_range = 1e-3;  // a smaller bump in a table may be stepped over
  const double tolerance = share_of_range * (most - least);
  std::vector<double> kept{xs[0]};
  double lowest = -unbounded;
  double highest = unbounded;
  for (std::size_t from = 0, i = 1; i < xs.size(); ++i) {
    const double slope = (ys[i] - ys[from]) / (xs[i] - xs[from]);
    if ((slope < lowest || slope > highest) && from + 1 < i) {
      kept.push_back(xs[from = i - 1]);
      lowest = -unbounded;
      highest = unbounded;
    }
    lowest = std::max(lowest, (ys[i] - tolerance - ys[from]) / (xs[i] - xs[from]));
    highest = std::min(highest, (ys[i] + tolerance - ys[from]) / (xs[i] - xs[from]));
  }
  kept.push_back(xs.back());
  return {kept, kept, false};
}

}  // namespace sensim
