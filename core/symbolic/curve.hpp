// Functions given by data rather than by a formula: tables, recordings and the history of a delay.
#pragma once

#include <vector>

namespace sensim {

/// A function that is smooth between its knots. Segment n starts at knot n, and segment 0 lies before them all.
/// Naming the segment lets an integrator stay on one side of a jump until the event that crosses it.
class Curve {
 public:
  virtual ~Curve() = default;

  double segment(double x) const;
  /// Very far away where there is no such knot.
  double knot(double n) const;
  /// The function of one segment, or its derivative of the given order.
  virtual double value(double segment, double x, int order) const = 0;

 protected:
  std::vector<double> knots_;
  double forgotten_ = 0;  // knots that have been dropped from the front
};

/// Points joined by straight lines, or each held until the next. Beyond them the end values hold.
class Table : public Curve {
 public:
  /// `xs` never falls; a repeated x is a jump.
  Table(std::vector<double> xs, std::vector<double> ys, bool hold);

  double value(double segment, double x, int order) const override;
  bool jumps() const { return jumps_; }
  /// The nearest point beyond `x` where the line bends, looking up or down.
  double next_corner(double x, bool upward) const;

 private:
  std::vector<double> ys_;
  bool hold_;
  bool jumps_;
};

inline constexpr double unbounded = 1e300;

}  // namespace sensim
