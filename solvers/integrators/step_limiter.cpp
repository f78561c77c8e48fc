#include "solvers/integrators/step_limiter.hpp"

#include <cmath>

#include "solvers/integrators/breakpoints.hpp"

namespace sensim {
namespace {

enum Field : std::uint8_t {
  last_value,
  last_slope,
  last_curvature,
  lowest_value,
  highest_value,
  greatest_curvature,
  field_count
};

constexpr PerLane every_lane = [] {
  PerLane ones{};
  ones.fill(1);
  return ones;
}();

// How far an argument may depart from a straight line within one step. The values are empirical: they trade the
// number of steps against the smallest peak that is still noticed.
template <class Number>
Number allowed_deviation(StepLimit::Kind kind, Number value, Number lowest, Number highest) {
  constexpr double share_of_distance = 0.1;       // from where the argument starts to matter
  constexpr double corner_share_of_range = 1e-4;  // a peak that passes a corner by less can be missed
  constexpr double least_deviation = 0.2;         // exp and tanh change on a scale of one
  constexpr double table_share_of_range = 1e-3;
  switch (kind) {
    case StepLimit::Kind::corner:
      return greater(share_of_distance * size_of(value), corner_share_of_range * (highest - lowest));
    case StepLimit::Kind::exponent:
      return greater(share_of_distance * (greater(highest, 0.0) - value), least_deviation);
    case StepLimit::Kind::sigmoid: return greater(share_of_distance * size_of(value), least_deviation);
    default: return table_share_of_range * (highest - lowest);
  }
}

// Takes one sample of every step limit's argument, in one lane or in four. Square roots are taken only where some
// lane needs them.
template <class Number>
struct Sampling {
  Number taken;    // 1 in the lanes whose step was accepted, else 0
  Number samples;  // the number of earlier samples; zero in a lane that is not taken
  Number interval;
  Number per_interval;
  Number per_two;  // 2 over the sum of the last two intervals
  Number longest;  // the step limit so far
  Number safe;     // the new step limit
  Number wait;     // the time until the next corner

  // Stores `value` in the lanes that are taken, and returns the previous value.
  Number keep(Number value, double* track, Field field) const {
    double* place = track + field * width_of<Number>;
    const auto before = load<Number>(place);
    store(taken != 0 ? value : before, place);
    return before;
  }

  void add_phase(Number value, double* track) {
    const Number change = size_of(value - keep(value, track, last_value));
    const Number angular_rate = samples > 0 ? change * per_interval : 0;
    constexpr double most_radians = 0.5;  // in one step, which gives a dozen steps in a period
    if (any(safe * angular_rate > most_radians)) safe = lesser(safe, most_radians / angular_rate);
  }

  void add(StepLimit::Kind kind, Number value, double* track) {
    const Number slope = (value - keep(value, track, last_value)) * per_interval;
    const Number latest = (slope - keep(slope, track, last_slope)) * per_two;
    const Number earlier = keep(latest, track, last_curvature);
    const Number lowest = lesser(load<Number>(track + lowest_value * width_of<Number>), value);
    const Number highest = greater(load<Number>(track + highest_value * width_of<Number>), value);
    keep(lowest, track, lowest_value);
    keep(highest, track, highest_value);
    // Rounding and corners also give second differences, but not two in a row that agree within a factor of four.
    // The test below is that the ratio lies within 2.125 +- 1.875, which is from 1/4 to 4.
    const Number leeway = samples >= 3 ? 1.875 * size_of(earlier) : 0;
    const auto known = load<Number>(track + greatest_curvature * width_of<Number>);
    // Just past an inflection that test fails, so a curvature no greater than was seen before counts as well.
    const Number curvature =
        size_of(latest - 2.125 * earlier) < leeway || size_of(latest) <= (samples >= 3 ? known : 0) ? latest : 0;
    keep(greater(known, size_of(curvature)), track, greatest_curvature);
    const Number rate = slope + curvature * interval * 0.5;
    const Number deviation = allowed_deviation(kind, value, lowest, highest);
    // An argument that is far from turning round may cross at any speed: the step then ends on the other side,
    // where error control sees it.
    const Number passing = lesser(size_of(slope), size_of(rate)) * (1.0 / 3);
    const Number turn = size_of(curvature) * safe;
    const auto is_limited = greater(passing * safe, 4 * deviation) < turn * safe;
    const auto is_near = size_of(value) < (curvature != 0 ? (size_of(slope) + 2 * turn) * safe : 0);
    if (!any(is_limited || is_near)) return;
    const Number per_curvature = 1 / size_of(curvature);
    safe = is_limited ? greater(root_of(4 * deviation * per_curvature), passing * per_curvature) : safe;
    if (kind != StepLimit::Kind::corner) return;
    const Number root = root_of(rate * rate - 2 * curvature * value);
    const Number until = -2 * value / (rate < 0 ? rate - root : rate + root);
    constexpr double least_wait_share = 0.02;  // of the step limit; a nearer corner counts as reached
    wait = is_near && until > least_wait_share * longest ? lesser(wait, until) : wait;
  }
};

// An argument that moves at a steady rate has no curvature, so a narrow peak of its table would be missed. This
// returns the time until it meets the next knot, not counting one that it has almost reached.
double wait_for_knot(const Curve& table, double value, double slope) {
  const double way = slope > 0 ? 1 : -1;
  const double next = table.segment(value) + (slope > 0 ? 1 : 0);
  const double near = table.knot(next);
  const double far = table.knot(next + way);
  const double width = std::min(std::abs(far - near), std::abs(near - table.knot(next - way)));
  constexpr double reached_share = 0.01;  // of the narrower interval beside the knot
  const double wait = ((std::abs(near - value) > reached_share * width ? near : far) - value) / slope;
  return wait > 0 && wait < unbounded ? wait : unbounded;
}

}  // namespace

StepLimiter::StepLimiter(Evaluator& evaluator, double span) : evaluator_(evaluator) {
  constexpr double first_step_share = 1e-7;  // of the run: short, as nothing is known of the arguments yet
  longest_.fill(first_step_share * span);
  corners_.fill(unbounded);
  table_ends_.fill(unbounded);
  const System& system = evaluator.system();
  for (const StepLimit& limit : system.step_limits) {
    if (limit.curve != no_index && !breakpoints_.contains(limit.curve)) {
      breakpoints_.emplace(limit.curve, breakpoints_of(*system.model.tables[limit.curve]));
    }
  }
}

void StepLimiter::restart() {
  const std::size_t lanes = evaluator_.lanes();
  const std::size_t limit_count = evaluator_.system().step_limits.size();
  while (tracks_.size() < limit_count * field_count * lanes) {
    for (const double first : {0.0, 0.0, 0.0, unbounded, -unbounded, 0.0}) {
      tracks_.insert(tracks_.end(), lanes == 1 ? 1 : width_of<Quad>, first);
    }
  }
  samples_.fill(0);
  if (limit_count == 0) {
    longest_.fill(unbounded);
  } else {
    sample_together();
  }
}

void StepLimiter::note_step() {
  if (evaluator_.system().step_limits.empty()) return;
  unsampled_ = evaluator_.time() - time_[0];
  // A single run samples at nearly every step, so as to end steps at corners. Lanes sample less often, unless there
  // are tables.
  constexpr double single_run_share = 0.01;  // of the step limit, between samples
  constexpr double lanes_share = 0.6;
  if (unsampled_ >
      (!breakpoints_.empty() ? 0 : (evaluator_.lanes() == 1 ? single_run_share : lanes_share)) * longest_[0]) {
    sample_together();
  }
}

void StepLimiter::sample_together() {
  evaluator_.run(evaluator_.system().step_limit_arguments);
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
  constexpr double most_growth = 1.6;  // below two, so that no period is stepped over
  constexpr double most_shrink = 16;   // of the step limit at one sample
  Sampling<Number> sampling{taken,
                            taken * read(samples_),
                            interval,
                            1 / interval,
                            2 / (interval + read(interval_)),
                            longest,
                            greater(longest, most_growth * lesser(interval, longest)),
                            Number() + unbounded};
  std::array<double, width_of<Number>> table_waits;
  table_waits.fill(unbounded);
  double* track = &tracks_[system.step_limits.size() * field_count * lane];
  for (std::size_t limit = 0; limit < system.step_limits.size(); ++limit, track += field_count * width_of<Number>) {
    const StepLimit::Kind kind = system.step_limits[limit].kind;
    const auto value = load<Number>(&evaluator_.registers.at(system.step_limit_arguments.results[limit], lane));
    kind == StepLimit::Kind::phase ? sampling.add_phase(value, track) : sampling.add(kind, value, track);
    const int curve = system.step_limits[limit].curve;
    for (int i = 0; i < width_of<Number> && curve != no_index && breakpoints_.contains(curve); ++i) {
      const auto field = [&](Field which) { return track[which * width_of<Number> + i]; };
      if (samples_[lane + i] > 0) {
        table_waits[i] =
            std::min(table_waits[i], wait_for_knot(breakpoints_.at(curve), field(last_value), field(last_slope)));
      }
    }
  }
  write(sampling.samples > 0 ? greater(sampling.safe, longest / most_shrink) : longest, longest_);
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
