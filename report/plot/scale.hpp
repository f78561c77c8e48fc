// Chooses the range and the ticks of an axis. gnuplot is given both, because it refuses an empty range and rounds a
// narrow one.
#pragma once

#include <cmath>

#include "signals/plot.hpp"

namespace sensim::plotting {

/// False for a value that is not finite, is not positive on a logarithmic axis, or is so extreme that scaling it
/// could overflow.
bool can_show(double value, const PlotAxis& axis);

/// The least and greatest of the values that an axis can show. While there are none, `low` exceeds `high`.
struct Extremes {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void include(const std::vector<double>& values, const PlotAxis& axis);
};

class Scale {
 public:
  /// `margin` is the fraction of the range to add at each end, and `ticks` is roughly how many ticks to make. An
  /// empty or constant range is widened, and a logarithmic axis that spans less than a factor of two is made
  /// linear.
  Scale(const PlotAxis& axis, Extremes values, double margin, double ticks);

  /// Where a value lies on the axis: 0 at the low end and 1 at the high end.
  double fraction(double value) const {
    return ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
  }
  /// An estimate of the longest tick label, for sizing the margin. It is empty for a logarithmic axis.
  std::string longest_label() const;
  /// The gnuplot commands that set up the axis `name`, which is `x` or `y`. Ticks have numbers only if `labelled`.
  std::string commands(char name, bool labelled) const;

 private:
  bool logarithmic_;
  double low_;  // on a logarithmic axis, `low_` and `high_` are exponents of ten
  double high_;
  double step_;
  int digits_;
  std::vector<double> ticks_;  // if not empty, these replace the regular step
};

}  // namespace sensim::plotting
