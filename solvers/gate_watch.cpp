#include "solvers/gate_watch.hpp"

#include <cmath>

namespace sensim {
namespace {

enum Field : std::uint8_t { last_value, last_slope, last_bend, lowest_value, highest_value, field_count };

constexpr PerLane every_lane = [] {
  PerLane ones{};
  ones.fill(1);
  return ones;
}();

// How far an argument may stray from a straight line unseen.
template <Gate::Kind Kind>
double unseen_of(double value, double lowest, double highest) {
  switch (Kind) {
    case Gate::Kind::corner: return greater(0.1 * std::abs(value), 1e-4 * (highest - lowest));
    case Gate::Kind::exponent: return greater(0.1 * (greater(highest, 0) - value), 0.2);
    case Gate::Kind::sigmoid: return greater(0.1 * std::abs(value), 0.2);
    default: return 1e-3 * (highest - lowest);
  }
}

// One sample of all gates. Its loops over lanes have no branches, and roots are taken only where some lane needs
// one.
template <int Lanes>
struct Sampling {
  using Row = std::array<double, Lanes>;

  Row taken;
  Row samples;
  Row interval;
  Row per_interval;
  Row per_two;
  Row longest;
  Row safe;
  Row wait;  // for the next corner

  void add_phase(const double* __restrict values, double* __restrict track) {
    Row turned;
    long too_far = 0;
    for (int i = 0; i < Lanes; ++i) {
      turned[i] = samples[i] > 0 ? std::abs(values[i] - track[i]) * per_interval[i] : 0;
      track[i] = taken[i] != 0 ? values[i] : track[i];
      too_far += safe[i] * turned[i] > 0.5 ? 1 : 0;
    }
    if (too_far == 0) return;
    for (int i = 0; i < Lanes; ++i) safe[i] = lesser(safe[i], 0.5 / turned[i]);
  }

  template <Gate::Kind Kind>
  void add(const double* __restrict values, double* __restrict track) {
    Row slopes;
    Row bends;  // zero where they say nothing
    Row unseen;
    long limits = 0;
    long nears = 0;
    for (int i = 0; i < Lanes; ++i) {
      const auto kept = [&](Field field) { return track[field * Lanes + i]; };
      const auto keep = [&](Field field, double value) {
        track[field * Lanes + i] = taken[i] != 0 ? value : kept(field);
      };
      const double value = values[i];
      const double slope = (value - kept(last_value)) * per_interval[i];
      const double bend = (slope - kept(last_slope)) * per_two[i];
      const double lowest = lesser(kept(lowest_value), value);
      const double highest = greater(kept(highest_value), value);
      // Rounding and corners bend too, but not twice within a factor of four.
      const double leeway = samples[i] >= 3 ? 1.875 * std::abs(kept(last_bend)) : 0;
      const double smooth = std::abs(bend - 2.125 * kept(last_bend)) < leeway ? bend : 0;
      keep(last_value, value);
      keep(last_slope, slope);
      keep(last_bend, bend);
      keep(lowest_value, lowest);
      keep(highest_value, highest);
      slopes[i] = slope;
      bends[i] = smooth;
      unseen[i] = unseen_of<Kind>(value, lowest, highest);
      // What is far from turning round may cross as fast as it likes: the end of the step then lies on the other
      // side.
      const double turn = std::abs(smooth) * safe[i];
      limits += greater(std::abs(slope) * safe[i] / 3, 4 * unseen[i]) < turn * safe[i] ? 1 : 0;
      nears += std::abs(value) < (smooth != 0 ? (std::abs(slope) + 2 * turn) * safe[i] : 0) ? 1 : 0;
    }
    if (limits > 0) {
      for (int i = 0; i < Lanes; ++i) {
        const double per_bend = 1 / std::abs(bends[i]);
        const double limit =
            greater(std::sqrt(4 * unseen[i] * per_bend), std::abs(slopes[i]) * per_bend * (1.0 / 3));
        safe[i] = bends[i] != 0 ? lesser(safe[i], limit) : safe[i];
      }
    }
    if (Kind != Gate::Kind::corner || nears == 0) return;
    for (int i = 0; i < Lanes; ++i) {
      const double rate = slopes[i] + bends[i] * interval[i] / 2;
      const double until =
          -2 * values[i] / (rate + std::copysign(std::sqrt(rate * rate - 2 * bends[i] * values[i]), rate));
      wait[i] = until > (bends[i] != 0 ? 0.02 * longest[i] : far_away) ? lesser(wait[i], until) : wait[i];
    }
  }
};

}  // namespace

GateWatch::GateWatch(Evaluator& evaluator, double span) : evaluator_(evaluator) {
  longest_.fill(1e-7 * span);
  corners_.fill(far_away);
}

void GateWatch::restart() {
  const std::size_t lanes = evaluator_.lanes();
  const std::size_t gates = evaluator_.system().gates.size();
  while (tracks_.size() < gates * field_count * lanes) {
    for (const double first : {0.0, 0.0, 0.0, far_away, -far_away}) tracks_.insert(tracks_.end(), lanes, first);
  }
  samples_.fill(0);
  if (gates == 0) {
    longest_.fill(far_away);
  } else {
    sample_together();
  }
}

void GateWatch::note_step() {
  if (evaluator_.system().gates.empty()) return;
  unsampled_ = evaluator_.time() - time_[0];
  // A single run looks at every step, so as to end steps at corners.
  if (unsampled_ > (evaluator_.lanes() == 1 ? 0.01 : 0.6) * longest_[0]) sample_together();
}

void GateWatch::sample_together() {
  evaluator_.run(evaluator_.system().gate_arguments);
  unsampled_ = 0;
  if (evaluator_.lanes() == 1) return sample<1>(every_lane);
  note_steps(every_lane);
  longest_.fill(std::ranges::min(longest_));
}

template <int Lanes>
void GateWatch::sample(const PerLane& taken) {
  const System& system = evaluator_.system();
  const double* now = &evaluator_.registers.at(system.layout.time);
  Sampling<Lanes> all;
  for (int i = 0; i < Lanes; ++i) {
    const double interval = now[i] - time_[i];
    all.taken[i] = taken[i];
    all.samples[i] = taken[i] != 0 ? samples_[i] : 0;
    all.interval[i] = interval;
    all.per_interval[i] = 1 / interval;
    all.per_two[i] = 2 / (interval + interval_[i]);
    all.longest[i] = longest_[i];
    all.safe[i] = greater(longest_[i], 1.6 * lesser(interval, longest_[i]));
    all.wait[i] = far_away;
  }
  for (std::size_t gate = 0; gate < system.gates.size(); ++gate) {
    using Kind = Gate::Kind;
    const double* values = &evaluator_.registers.at(system.gate_arguments.results[gate]);
    double* track = &tracks_[gate * field_count * Lanes];
    switch (system.gates[gate].kind) {
      case Kind::corner: all.template add<Kind::corner>(values, track); break;
      case Kind::exponent: all.template add<Kind::exponent>(values, track); break;
      case Kind::sigmoid: all.template add<Kind::sigmoid>(values, track); break;
      case Kind::table: all.template add<Kind::table>(values, track); break;
      case Kind::phase: all.add_phase(values, track); break;
    }
  }
  std::array<double, Lanes> times;
  for (int i = 0; i < Lanes; ++i) times[i] = now[i];
  for (int i = 0; i < Lanes; ++i) {
    const bool counts = all.taken[i] != 0;
    longest_[i] = all.samples[i] > 0 ? greater(all.safe[i], all.longest[i] / 4) : all.longest[i];
    corners_[i] = counts ? times[i] + all.wait[i] : corners_[i];
    time_[i] = counts ? times[i] : time_[i];
    interval_[i] = counts ? all.interval[i] : interval_[i];
    samples_[i] += all.taken[i];
  }
}

SENSIM_VECTORISED void GateWatch::note_steps(const PerLane& taken) {
  if (!tracks_.empty()) sample<lane_count>(taken);
}

}  // namespace sensim
