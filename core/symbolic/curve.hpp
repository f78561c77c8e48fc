// Functions given by data rather than by a formula: tables, recordings and the history of a delay.
#pragma once

#include <vector>

namespace sensim {

/// A function that is smooth between its knots. Knots count from 1; segment n starts at knot n, and segment 0 lies
/// before them all. The caller names the segment, so that an integrator can stay on one side of a jump until the
/// event that crosses it. Both numbers are doubles, because they live in the tape's registers.
class Curve {
 public:
  virtual ~Curve() = default;

  /// Returns the segment that contains `x`, or NaN if `x` is NaN.
  double segment(double x) const;
  /// Returns the position of knot `n`: `-unbounded` before the first, and `unbounded` after the last.
  double knot(double n) const;
  /// Evaluates the function of one segment, or its derivative of the given order, even if `x` lies outside it.
  virtual double value(double segment, double x, int order) const = 0;

 protected:
  std::vector<double> knots_;
  double forgotten_ = 0;  // knots that have been dropped from the front
};

/// A lookup table with linear interpolation or a zero-order hold. Outside its range the end values hold.
class Table : public Curve {
 public:
  /// `xs` must be non-empty, non-decreasing and as long as `ys`. A repeated x is a jump.
  Table(std::vector<double> xs, std::vector<double> ys, bool hold);

  double value(double segment, double x, int order) const override;
  bool jumps() const { return jumps_; }
  /// Returns the first breakpoint above `x` or, if `upward` is false, the last at or below it.
  double next_corner(double x, bool upward) const;

 private:
  std::vector<double> ys_;
  bool hold_;
  bool jumps_;
};

/// Stands for "no limit". It is finite, so differences and products with zero do not give NaN.
inline constexpr double unbounded = 1e300;

}  // namespace sensim
