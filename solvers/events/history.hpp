#pragma once

#include <array>
#include <deque>

#include "core/symbolic/curve.hpp"

namespace sensim {

/// The past of a delayed signal, as cubic pieces over time in seconds. Its knots are the start and the jumps, and a
/// segment is the stretch from one knot to the next.
class History : public Curve {
 public:
  using Samples = std::array<double, 4>;  ///< the values at 0, 1/3, 2/3 and 1 of a piece

  explicit History(double start) { knots_.push_back(start); }

  /// The cubic through `samples`, or its derivative of this `order`, at the fraction `share` of the piece.
  static double cubic(const Samples& samples, double share, int order = 0);

  /// Beyond the recorded part of a segment, its nearest piece is extrapolated.
  double value(double segment, double x, int order) const override;
  /// Appends to the last segment. `resume` must have been called before.
  void add_piece(double from, double to, const Samples& samples);
  /// Records the value at the start or after an event. It starts a segment if it has jumped by more than
  /// `least_jump`.
  void resume(double time, double value, double least_jump);
  void forget_before(double time);

  double last_segment() const { return forgotten_ + static_cast<double>(knots_.size()); }

 private:
  struct Piece {
    double segment;
    double from;
    double length;  // 0 for the lone value with which a segment starts
    Samples samples;
  };

  std::deque<Piece> pieces_;
};

}  // namespace sensim
