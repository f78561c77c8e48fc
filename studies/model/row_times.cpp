#include "studies/model/row_times.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

constexpr double rounding = 1e-7;  // times closer than this fraction of an interval are the same row

}  // namespace

RowTimes::RowTimes(double start, double stop, double interval, double first_needed)
    : start_(start),
      stop_(stop),
      interval_(interval),
      last_(std::max(std::ceil((stop - start) / interval - rounding), 1.0)),
      at_(std::clamp(std::floor((first_needed - start) / interval) - 1, 0.0, last_ + 1)) {}

void RowTimes::add_edge(double time) {
  const double place = (time - start_) / interval_;
  if (time <= start_ || time >= stop_ - rounding * interval_ || std::abs(place - std::round(place)) < rounding) {
    return;
  }
  const auto later = std::ranges::lower_bound(edges_, time);
  if (later == edges_.end() || *later != time) edges_.insert(later, time);
}

double RowTimes::regular_time() const {
  return at_ < last_ ? start_ + at_ * interval_ : (at_ == last_ ? stop_ : HUGE_VAL);
}

double RowTimes::time() const { return is_at_edge() ? edges_[next_edge_] : regular_time(); }

void RowTimes::advance() {
  if (is_at_edge()) {
    ++next_edge_;
  } else {
    ++at_;
  }
}

std::vector<double> RowTimes::rest() const {
  std::vector<double> times;
  for (RowTimes ahead = *this; ahead.time() != HUGE_VAL; ahead.advance()) times.push_back(ahead.time());
  return times;
}

}  // namespace sensim
