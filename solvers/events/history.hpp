#pragma once

#include <array>
#include <deque>

#include "core/symbolic/curve.hpp"

namespace sensim {

/// The past of a delayed signal, as cubic pieces. Its knots are the start and the jumps.
class History : public Curve {
 public:
  using Samples = std::array<double, 4>;  ///< at both ends of a piece and at its thirds

  explicit History(double start) { knots_.push_back(start); }

  /// The cubic through `samples`, or a derivative, at a share of the way along them.
  static double cubic(const Samples& samples, double share, int order = 0);

  /// Beyond the recorded part of a segment, its nearest piece is continued.
  double value(double segment, double x, int order) const override;
  void add_piece(double from, double to, const Samples& samples);
  /// Notes the value after an instant, and starts a segment if it has jumped by more than `least_jump`.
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
