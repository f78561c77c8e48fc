#include "solvers/integrators/breakpoints.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {

// A chord is drawn on from the last landmark for as long as one slope keeps every point near it.
Table breakpoints_of(const Table& table) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (int n = 1; table.knot(n) < unbounded; ++n) ys.push_back(table.value(n, xs.emplace_back(table.knot(n)), 0));
  const auto [least, most] = std::ranges::minmax(ys);
  const double tolerance = 1e-3 * (most - least);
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
