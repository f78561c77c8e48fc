#include "solvers/gate_watch.hpp"

#include <cmath>

namespace sensim {

void GateWatch::restart() {
  tracks_.resize(evaluator_.system().gates.size() * evaluator_.lanes());
  samples_ = 0;
  if (!tracks_.empty()) sample();
}

void GateWatch::note_step() {
  unsampled_ = evaluator_.time() - time_;
  // A single run looks at every step, so as to end steps at corners.
  if (!tracks_.empty() && unsampled_ > (evaluator_.lanes() == 1 ? 0.01 : 0.6) * longest_) sample();
}

double GateWatch::safe_step(Gate::Kind kind, const Track& track, double longest) {
  // What is far from turning round may cross as fast as it likes: the end of the step then lies on the other side.
  const double bend = std::abs(track.bend);
  if (std::abs(track.slope) >= 3 * bend * longest) return longest;
  const double range = track.highest - track.lowest;
  double unseen = 0;  // how far the argument may stray from a straight line
  switch (kind) {
    case Gate::Kind::corner: unseen = std::max(0.1 * std::abs(track.value), 1e-4 * range); break;
    case Gate::Kind::exponent: unseen = std::max(0.1 * (std::max(track.highest, 0.0) - track.value), 0.2); break;
    case Gate::Kind::sigmoid: unseen = std::max(0.1 * std::abs(track.value), 0.2); break;
    default: unseen = 1e-3 * range;
  }
  if (4 * unseen >= bend * longest * longest) return longest;
  return std::max(std::sqrt(4 * unseen / bend), std::abs(track.slope) / (3 * bend));
}

void GateWatch::sample() {
  const System& system = evaluator_.system();
  evaluator_.run(system.gate_arguments);
  const double interval = evaluator_.time() - time_;
  const double per_interval = 1 / interval;
  const double per_two = 2 / (interval + interval_);
  double safe = std::max(longest_, 1.6 * std::min(interval, longest_));
  next_corner_ = far_away;
  for (std::size_t gate = 0; gate < system.gates.size(); ++gate) {
    const Gate::Kind kind = system.gates[gate].kind;
    const bool is_shared = system.model.graph[system.gates[gate].argument].reads == reads::time;
    Track* track = &tracks_[gate * evaluator_.lanes()];
    for (int lane = 0; lane < (is_shared ? 1 : evaluator_.lanes()); ++lane, ++track) {
      const double value = evaluator_.result(system.gate_arguments, gate, lane);
      const double slope = (value - track->value) * per_interval;
      const double bend = (slope - track->slope) * per_two;
      // Rounding and corners bend too, but not twice within a factor of four.
      const bool smooth = samples_ >= 3 && std::abs(bend - 2.125 * track->bend) < 1.875 * std::abs(track->bend);
      *track = {value, slope, bend, std::min(track->lowest, value), std::max(track->highest, value)};
      if (kind == Gate::Kind::phase) {
        if (samples_ > 0 && safe * std::abs(slope) > 0.5) safe = 0.5 / std::abs(slope);
      } else if (smooth) {
        safe = safe_step(kind, *track, safe);
        // Lanes meet their corners at different times.
        if (kind != Gate::Kind::corner || evaluator_.lanes() > 1) continue;
        const double rate = slope + bend * interval / 2;
        const double wait = -2 * value / (rate + std::copysign(std::sqrt(rate * rate - 2 * bend * value), rate));
        if (wait > 0.02 * longest_) next_corner_ = std::min(next_corner_, evaluator_.time() + wait);
      }
    }
  }
  if (samples_++ > 0) {
    longest_ = std::max(safe, longest_ / 4);
  }
  time_ = evaluator_.time();
  unsampled_ = 0;
  interval_ = interval;
}

}  // namespace sensim
