// Polynomial interpolation at Chebyshev points, on the interval from -1 to 1.
#pragma once

#include <array>
#include <span>
#include <utility>

namespace sensim {

struct Polynomial {
  /// Two above that of the explicit pair's dense output, so that a state needs one polynomial for each step.
  static constexpr int degree = 6;
  using Values = std::array<double, degree + 1>;
  /// The Chebyshev-Lobatto points. Their spacings have irrational ratios, so no wave is in step with them all.
  static constexpr Values nodes{-1, -0.8660254037844386, -0.5, 0, 0.5, 0.8660254037844386, 1};

  Values coefficients{};  ///< from the constant term upwards
  double error = 0;       ///< a cautious estimate of its error, from the last Chebyshev terms

  /// Interpolates values at the `nodes`. Equal values give exactly that constant.
  static Polynomial through(const Values& values);

  double at(double x) const;
  /// The mean between two places, in either order.
  double mean(double from, double to) const;
  /// No value on the interval is further than this from the value at zero.
  double reach() const;
  /// Writes the places of the maxima and minima inside the interval in order, and returns that part of `places`.
  std::span<const double> turning_points(Values& places) const;
  /// Finds where it passes `level` between two places, at which it must be on different sides.
  double crossing(double level, double from, double to) const;
};

}  // namespace sensim
