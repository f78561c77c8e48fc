#include "solvers/gate_watch.hpp"

#include <cmath>

namespace sensim {

void GateWatch::restart() {
  tracks_.resize(evaluator_.system().gates.size() * evaluator_.lanes());
  samples_ = 0;
  if (!tracks_.empty()) sample();
}

void GateWatch::note_step() {
  if (!tracks_.empty() && evaluator_.time() >= std::min(time_ + 0.6 * longest_, next_corner_)) sample();
}

double GateWatch::safe_step(Gate::Kind kind, const Track& track) {
  const double range = track.highest - track.lowest;
  double unseen = 0;  // how far the argument may stray from a straight line
  switch (kind) {
    case Gate::Kind::corner: unseen = std::max(0.1 * std::abs(track.value), 1e-4 * range); break;
    case Gate::Kind::exponent: unseen = std::max(0.1 * (std::max(track.highest, 0.0) - track.value), 0.2); break;
    case Gate::Kind::sigmoid: unseen = std::max(0.1 * std::abs(track.value), 0.2); break;
    default: unseen = 1e-3 * range;
  }
  // What is far from turning round may cross as fast as it likes: the end of the step then lies on the other side.
  const double bend = std::abs(track.bend);
  return std::max(std::sqrt(4 * unseen / bend), std::abs(track.slope) / (3 * bend));
}

void GateWatch::sample() {
  const System& system = evaluator_.system();
  evaluator_.run(system.gate_arguments);
  const double interval = evaluator_.time() - time_;
  double safe = far_away;
  next_corner_ = far_away;
  Track* track = tracks_.data();
  for (std::size_t gate = 0; gate < system.gates.size(); ++gate) {
    const Gate::Kind kind = system.gates[gate].kind;
    for (int lane = 0; lane < evaluator_.lanes(); ++lane, ++track) {
      const double value = evaluator_.result(system.gate_arguments, gate, lane);
      const double slope = (value - track->value) / interval;
      const double bend = 2 * (slope - track->slope) / (interval + interval_);
      // Rounding and corners bend too, but not twice alike.
      const bool smooth = samples_ >= 3 && bend < 4 * std::max(track->bend, track->bend / 16) &&
                          bend > 4 * std::min(track->bend, track->bend / 16);
      *track = {value, slope, bend, std::min(track->lowest, value), std::max(track->highest, value)};
      if (kind == Gate::Kind::phase) {
        if (samples_ > 0 && safe * std::abs(slope) > 0.5) safe = 0.5 / std::abs(slope);
      } else if (smooth) {
        safe = std::min(safe, safe_step(kind, *track));
        // Lanes meet their corners at different times.
        if (kind != Gate::Kind::corner || evaluator_.lanes() > 1) continue;
        const double rate = slope + bend * interval / 2;
        const double wait = -2 * value / (rate + std::copysign(std::sqrt(rate * rate - 2 * bend * value), rate));
        if (wait > 0.02 * longest_) next_corner_ = std::min(next_corner_, evaluator_.time() + wait);
      }
    }
  }
  if (samples_++ > 0) {
    longest_ = std::clamp(safe, longest_ / 4, std::max(longest_, 1.6 * std::min(interval, longest_)));
  }
  time_ = evaluator_.time();
  interval_ = interval;
}

}  // namespace sensim
