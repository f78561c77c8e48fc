#include "solvers/integrators/step_limiter.hpp"

#include <cmath>

#include "solvers/integrators/breakpoints.hpp"

namespace sensim {
namespace {

enum Field : std::uint8_t {
  last_value,
  last_slope,
  last_bend,
  lowest_value,
  highest_value,
  greatest_bend,
  field_count
};

constexpr PerLane every_lane = [] {
  PerLane ones{};
  ones.fill(1);
  return ones;
}();

// How far an argument may stray from a straight line unseen.
template <class Number>
Number unseen_of(Gate::Kind kind, Number value, Number lowest, Number highest) {
  switch (kind) {
    case Gate::Kind::corner: return greater(0.1 * size_of(value), 1e-4 * (highest - lowest));
    case Gate::Kind::exponent: return greater(0.1 * (greater(highest, 0.0) - value), 0.2);
    case Gate::Kind::sigmoid: return greater(0.1 * size_of(value), 0.2);
    default: return 1e-3 * (highest - lowest);
  }
}

// One sample of all gates, in one lane or in four. Roots are taken only where some lane needs them.
template <class Number>
struct Sampling {
  Number taken;
  Number samples;  // before this one; zero where it is not taken
  Number interval;
  Number per_interval;
  Number per_two;
  Number longest;
  Number safe;
  Number wait;  // for the next corner

  // Returns what was there.
  Number keep(Number value, double* track, Field field) const {
    double* place = track + field * width_of<Number>;
    const auto before = load<Number>(place);
    store(taken != 0 ? value : before, place);
    return before;
  }

  void add_phase(Number value, double* track) {
    const Number change = size_of(value - keep(value, track, last_value));
    const Number turning = samples > 0 ? change * per_interval : 0;
    if (any(safe * turning > 0.5)) safe = lesser(safe, 0.5 / turning);
  }

  void add(Gate::Kind kind, Number value, double* track) {
    const Number slope = (value - keep(value, track, last_value)) * per_interval;
    const Number latest = (slope - keep(slope, track, last_slope)) * per_two;
    const Number earlier = keep(latest, track, last_bend);
    const Number lowest = lesser(load<Number>(track + lowest_value * width_of<Number>), value);
    const Number highest = greater(load<Number>(track + highest_value * width_of<Number>), value);
    keep(lowest, track, lowest_value);
    keep(highest, track, highest_value);
    // Rounding and corners bend too, but not twice within a factor of four.
    const Number leeway = samples >= 3 ? 1.875 * size_of(earlier) : 0;
    const auto known = load<Number>(track + greatest_bend * width_of<Number>);
    // Just past an inflection that test fails, so a bend no greater than was seen before counts as well.
    const Number bend =
        size_of(latest - 2.125 * earlier) < leeway || size_of(latest) <= (samples >= 3 ? known : 0) ? latest : 0;
    keep(greater(known, size_of(bend)), track, greatest_bend);
    const Number rate = slope + bend * interval * 0.5;
    const Number unseen = unseen_of(kind, value, lowest, highest);
    // What is far from turning round may cross as fast as it likes: the end of the step then lies on the other
    // side.
    const Number passing = lesser(size_of(slope), size_of(rate)) * (1.0 / 3);
    const Number turn = size_of(bend) * safe;
    const auto is_limited = greater(passing * safe, 4 * unseen) < turn * safe;
    const auto is_near = size_of(value) < (bend != 0 ? (size_of(slope) + 2 * turn) * safe : 0);
    if (!any(is_limited || is_near)) return;
    const Number per_bend = 1 / size_of(bend);
    safe = is_limited ? greater(root_of(4 * unseen * per_bend), passing * per_bend) : safe;
    if (kind != Gate::Kind::corner) return;
    const Number root = root_of(rate * rate - 2 * bend * value);
    const Number until = -2 * value / (rate < 0 ? rate - root : rate + root);
    wait = is_near && until > 0.02 * longest ? lesser(wait, until) : wait;
  }
};

// An argument that moves straight on does not bend, so a narrow peak of its table would pass unseen. This is how
// long it takes to the next knot that it has not as good as reached.
double wait_for_knot(const Curve& table, double value, double slope) {
  const double way = slope > 0 ? 1 : -1;
  const double next = table.segment(value) + (slope > 0 ? 1 : 0);
  const double near = table.knot(next);
  const double far = table.knot(next + way);
  const double width = std::min(std::abs(far - near), std::abs(near - table.knot(next - way)));
  const double wait = ((std::abs(near - value) > 0.01 * width ? near : far) - value) / slope;
  return wait > 0 && wait < unbounded ? wait : unbounded;
}

}  // namespace

StepLimiter::StepLimiter(Evaluator& evaluator, double span) : evaluator_(evaluator) {
  longest_.fill(1e-7 * span);
  corners_.fill(unbounded);
  table_ends_.fill(unbounded);
  const System& system = evaluator.system();
  for (const Gate& gate : system.gates) {
    if (gate.curve != no_index && !breakpoints_.contains(gate.curve)) {
      breakpoints_.emplace(gate.curve, breakpoints_of(*system.model.tables[gate.curve]));
    }
  }
}

void StepLimiter::restart() {
  const std::size_t lanes = evaluator_.lanes();
  const std::size_t gates = evaluator_.system().gates.size();
  while (tracks_.size() < gates * field_count * lanes) {
    for (const double first : {0.0, 0.0, 0.0, unbounded, -unbounded, 0.0}) {
      tracks_.insert(tracks_.end(), lanes == 1 ? 1 : width_of<Quad>, first);
    }
  }
  samples_.fill(0);
  if (gates == 0) {
    longest_.fill(unbounded);
  } else {
    sample_together();
  }
}

void StepLimiter::note_step() {
  if (evaluator_.system().gates.empty()) return;
  unsampled_ = evaluator_.time() - time_[0];
  // A single run looks at every step, so as to end steps at corners.
  if (unsampled_ > (!breakpoints_.empty() ? 0 : (evaluator_.lanes() == 1 ? 0.01 : 0.6)) * longest_[0]) {
    sample_together();
  }
}

void StepLimiter::sample_together() {
  evaluator_.run(evaluator_.system().gate_arguments);
  unsampled_ = 0;
  if (evaluator_.lanes() == 1) return sample<double>(0, 1);
  note_steps(every_lane);
  longest_.fill(std::ranges::min(longest_));
}

template <class Number>
void StepLimiter::sample(int lane, Number taken) {
  const System& system = evaluator_.system();
  const auto read = [&](const PerLane& all) { return load<Number>(&all[lane]); };
  const auto write = [&](Number value, PerLane& all) { store(taken != 0 ? value : read(all), &all[lane]); };
  const auto now = load<Number>(&evaluator_.registers.at(system.layout.time, lane));
  const Number interval = now - read(time_);
  const Number longest = read(longest_);
  Sampling<Number> sampling{taken,
                            taken * read(samples_),
                            interval,
                            1 / interval,
                            2 / (interval + read(interval_)),
                            longest,
                            greater(longest, 1.6 * lesser(interval, longest)),
                            Number() + unbounded};
  std::array<double, width_of<Number>> table_waits;
  table_waits.fill(unbounded);
  double* track = &tracks_[system.gates.size() * field_count * lane];
  for (std::size_t gate = 0; gate < system.gates.size(); ++gate, track += field_count * width_of<Number>) {
    const Gate::Kind kind = system.gates[gate].kind;
    const auto value = load<Number>(&evaluator_.registers.at(system.gate_arguments.results[gate], lane));
    kind == Gate::Kind::phase ? sampling.add_phase(value, track) : sampling.add(kind, value, track);
    const int curve = system.gates[gate].curve;
    for (int i = 0; i < width_of<Number> && curve != no_index && breakpoints_.contains(curve); ++i) {
      const auto field = [&](Field which) { return track[which * width_of<Number> + i]; };
      if (samples_[lane + i] > 0) {
        table_waits[i] =
            std::min(table_waits[i], wait_for_knot(breakpoints_.at(curve), field(last_value), field(last_slope)));
      }
    }
  }
  write(sampling.samples > 0 ? greater(sampling.safe, longest / 16) : longest, longest_);
  write(now + load<Number>(table_waits.data()), table_ends_);
  write(lesser(now + sampling.wait, read(table_ends_)), corners_);
  write(now, time_);
  write(interval, interval_);
  write(sampling.samples + 1, samples_);
}

SENSIM_VECTORISED void StepLimiter::note_steps(const PerLane& taken) {
  for (int lane = 0; lane < lane_count && !tracks_.empty(); lane += width_of<Quad>) {
    sample(lane, load(&taken[lane]));
  }
}

}  // namespace sensim
