#include "solvers/events/history.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {

double History::cubic(const Samples& samples, double share, int order) {
  const double first = samples[1] - samples[0];
  const double second = samples[2] - samples[1] - first;
  const double third = samples[3] - 2 * samples[2] + samples[1] - second;
  const double s = 3 * share;
  switch (order) {
    case 0: return samples[0] + s * (first + (s - 1) / 2 * (second + (s - 2) / 3 * third));
    case 1: return 3 * (first + (s - 0.5) * second + (s * (s - 2) / 2 + 1.0 / 3) * third);
    case 2: return 9 * (second + (s - 1) * third);
    default: return order == 3 ? 27 * third : 0;
  }
}

double History::value(double segment, double x, int order) const {
  if (pieces_.empty() || !(segment >= 1)) return 0;
  auto piece = std::ranges::upper_bound(pieces_, std::pair{segment, x}, {}, [](const Piece& each) {
    return std::pair{each.segment, each.from};
  });
  if (piece == pieces_.end() || (piece != pieces_.begin() && std::prev(piece)->segment == segment)) --piece;
  if (piece->length == 0) return order == 0 ? piece->samples[0] : 0;
  return cubic(piece->samples, (x - piece->from) / piece->length, order) /
         (order == 0 ? 1 : std::pow(piece->length, order));
}

void History::add_piece(double from, double to, const Samples& samples) {
  // A very short piece would extrapolate badly, and its neighbours cover its interval.
  constexpr double least_length_ratio = 1e-6;
  if (to - from < least_length_ratio * pieces_.back().length) return;
  if (pieces_.back().length == 0) pieces_.pop_back();
  pieces_.push_back({last_segment(), from, to - from, samples});
}

void History::resume(double time, double value, double least_jump) {
  if (!pieces_.empty()) {
    if (std::abs(value - this->value(last_segment(), time, 0)) <= least_jump) return;
    knots_.push_back(time);
  }
  pieces_.push_back({last_segment(), time, 0, {value, value, value, value}});
}

void History::forget_before(double time) {
  while (pieces_.size() > 2 && pieces_[2].from < time) pieces_.pop_front();
  const auto dead = static_cast<std::ptrdiff_t>(pieces_.front().segment - forgotten_) - 1;
  constexpr int fewest_to_erase = 64;  // erasing moves all the other knots, so it is done in bulk
  if (dead < fewest_to_erase || 2 * dead < std::ssize(knots_)) return;
  knots_.erase(knots_.begin(), knots_.begin() + dead);
  forgotten_ += static_cast<double>(dead);
}

}  // namespace sensim
