#include "core/symbolic/curve.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {

double Curve::segment(double x) const {
  if (std::isnan(x)) return x;
  // With evenly spaced knots, interpolation finds the segment at once. A short table is simply bisected.
  constexpr std::size_t short_table = 16;
  if (knots_.size() > short_table && x >= knots_.front() && x < knots_.back()) {
    const double share = (x - knots_.front()) / (knots_.back() - knots_.front());
    const std::size_t guess =
        std::min(static_cast<std::size_t>(share * static_cast<double>(knots_.size() - 1)), knots_.size() - 2);
    if (knots_[guess] <= x && x < knots_[guess + 1]) return forgotten_ + static_cast<double>(guess + 1);
  }
  return forgotten_ + static_cast<double>(std::ranges::upper_bound(knots_, x) - knots_.begin());
}

double Curve::knot(double n) const {
  n -= forgotten_;
  if (!(n >= 1)) return -unbounded;
  return n > static_cast<double>(knots_.size()) ? unbounded : knots_[static_cast<std::size_t>(n) - 1];
}

Table::Table(std::vector<double> xs, std::vector<double> ys, bool hold) : hold_(hold) {
  // Points inside a flat stretch are redundant, and each would cost a step or an event.
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const bool level = i > 0 && ys[i] == ys[i - 1] && (hold || i + 1 == xs.size() || ys[i] == ys[i + 1]);
    if (level) continue;
    knots_.push_back(xs[i]);
    ys_.push_back(ys[i]);
  }
  jumps_ = hold || std::ranges::adjacent_find(knots_) != knots_.end();
}

double Table::value(double segment, double x, int order) const {
  if (std::isnan(segment)) return segment;
  const auto after = static_cast<std::size_t>(segment);
  if (after == 0 || after == knots_.size() || hold_) {
    return order == 0 ? ys_[std::max<std::size_t>(after, 1) - 1] : 0;
  }
  const double slope = (ys_[after] - ys_[after - 1]) / (knots_[after] - knots_[after - 1]);
  if (order > 0) return order == 1 ? slope : 0;
  return ys_[after - 1] + slope * (x - knots_[after - 1]);
}

double Table::next_corner(double x, bool upward) const { return knot(segment(x) + (upward ? 1 : 0)); }

}  // namespace sensim
