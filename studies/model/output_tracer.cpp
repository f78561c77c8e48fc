#include "studies/model/output_tracer.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr int last_node = Polynomial::degree;
// With this many pieces a run is sampled about a thousand times, however level its waves seem.
constexpr double fewest_pieces = 128;
constexpr double fewest_instants_in_a_piece = 16;
constexpr double rounding_noise = 300 * std::numeric_limits<double>::epsilon();  // relative to a value's terms

// The places and the values of a polynomial's ends and turning points, between which it is monotonic.
struct MonotonicParts {
  std::array<std::pair<double, double>, Polynomial::degree + 3> points;
  std::size_t count = 0;

  explicit MonotonicParts(const Polynomial& polynomial) {
    Polynomial::Values places;
    points[count++] = {-1, polynomial.at(-1)};
    for (const double place : polynomial.turning_points(places)) points[count++] = {place, polynomial.at(place)};
    points[count++] = {1, polynomial.at(1)};
  }
  std::span<const std::pair<double, double>> all() const { return std::span(points).first(count); }
};

// What the argument of a limit says of a piece.
struct LimitVerdict {
  bool is_too_long = false;
  double corner = 1;  // the place at which the piece should end
};

// Whether an argument may come between two levels, allowing for the error of its polynomial.
bool may_reach(const Polynomial& argument, double low, double high) {
  const double reach = argument.reach() + 4 * argument.error;
  return argument.coefficients[0] + reach >= low && argument.coefficients[0] - reach <= high;
}

bool is_roughly_resolved(const Polynomial& argument, double noise) {
  constexpr double most_error_share = 0.003;  // of the argument's variation over the piece
  return argument.error <= most_error_share * argument.reach() + noise;
}

// Ends the piece where the argument first passes a level at which the output has a kink.
void find_corner(const Polynomial& argument, double level, double noise, LimitVerdict& verdict) {
  if (!may_reach(argument, level, level)) return;
  if (!is_roughly_resolved(argument, noise)) {
    verdict.is_too_long = true;
    return;
  }
  const MonotonicParts parts(argument);
  const std::pair<double, double>* last_clear = nullptr;
  for (const auto& point : parts.all()) {
    const double distance = std::abs(point.second - level);
    const bool may_graze = std::abs(point.first) < 1 && distance < argument.error && argument.error > noise;
    verdict.is_too_long = verdict.is_too_long || may_graze;
    if (distance <= noise) continue;
    if (last_clear != nullptr && (last_clear->second > level) != (point.second > level)) {
      verdict.corner = std::min(verdict.corner, argument.crossing(level, last_clear->first, point.first));
      return;
    }
    last_clear = &point;
  }
}

// Whether the argument sweeps through the range in which its function changes, too fast for the nodes to see it.
bool rushes_through(const Polynomial& argument, double low, double high, double noise) {
  constexpr double most_variation = 20;
  if (!may_reach(argument, low, high) || 2 * argument.reach() <= most_variation + noise) return false;
  if (!is_roughly_resolved(argument, noise)) return true;
  const MonotonicParts parts(argument);
  const auto [least, greatest] = std::ranges::minmax(parts.all(), {}, &std::pair<double, double>::second);
  return greatest.second + argument.error >= low && least.second - argument.error <= high &&
         greatest.second - least.second > most_variation;
}

}  // namespace

std::vector<std::size_t> limits_of_outputs(const System& system, std::span<const std::size_t> outputs) {
  if (system.output_limits.empty()) return {};
  std::vector<Expr> roots;
  roots.reserve(outputs.size());
  for (const std::size_t output : outputs) roots.push_back(system.model.outputs[output].value);
  Graph graph = system.model.graph;
  std::set<Expr> arguments;
  for (const StepLimit& limit : find_step_limits(graph, roots)) arguments.insert(limit.argument);
  std::vector<std::size_t> limits;
  for (std::size_t i = 0; i < system.output_limits.size(); ++i) {
    const StepLimit& limit = system.output_limits[i];
    const bool has_knots = limit.curve != no_index && system.model.tables[limit.curve];
    if (arguments.contains(limit.argument) && (limit.kind != StepLimit::Kind::table || has_knots)) {
      limits.push_back(i);
    }
  }
  return limits;
}

OutputTracer::OutputTracer(const System& system, const RunSettings& settings, Plan plan, int used, Take take)
    : system_(system),
      plan_(std::move(plan)),
      span_(plan_.edges.back() - plan_.edges.front()),
      rtol_(settings.rtol),
      interruption_(settings.interruption),
      used_(used),
      take_(std::move(take)),
      channel_count_(plan_.outputs.size() + plan_.limits.size()),
      channels_(channel_count_ * used) {}

void OutputTracer::follow(StepSolution& step) {
  if (fronts_.empty()) {
    const int width = step.from.size() == 1 ? used_ : 1;
    fronts_.reserve(used_ / width);
    for (int lane = 0; lane < used_; lane += width) fronts_.push_back({lane, lane + width});
  }
  limit_count_ = &step.evaluator.system() == &system_ ? plan_.limits.size() : 0;
  if (step.kind == StepSolution::Kind::instant) return take_instant(step);
  if (plan_.is_sketch && take_line(step)) return;
  for (std::size_t i = 0; i < fronts_.size(); ++i) {
    Front& front = fronts_[i];
    const double from = std::max(step.from[i], plan_.edges.front());
    front.has_first = front.has_first && front.time == from;
    front.time = from;
    constexpr double free_pieces = 8;  // in each step, as the work then grows only with the solver's own
    front.work = std::max(front.work - free_pieces, 0.0);
  }
  times_.assign(step.to.begin(), step.to.end());
  while (true) {
    int first_node = last_node + 1;
    for (std::size_t i = 0; i < fronts_.size(); ++i) {
      Front& front = fronts_[i];
      front.is_active = propose(front, std::min(step.to[i], plan_.edges.back()), step.resolution);
      if (front.is_active) first_node = std::min(first_node, front.has_first ? 1 : 0);
    }
    if (first_node > last_node) return;
    for (int node = first_node; node <= last_node; ++node) {
      for (std::size_t i = 0; i < fronts_.size(); ++i) {
        const Front& front = fronts_[i];
        if (!front.is_active) continue;
        const double share = (Polynomial::nodes[node] + 1) / 2;
        times_[i] = node == last_node ? front.end : front.time + share * (front.end - front.time);
      }
      step.move_to(times_);
      read(step.evaluator, node);
    }
    for (Front& front : fronts_) {
      if (front.is_active) judge(front, step);
    }
  }
}

void OutputTracer::read(Evaluator& evaluator, int node) {
  const auto copy = [&](const Program& program, std::span<const std::size_t> results, std::size_t first) {
    const bool is_solved = evaluator.run(program);
    for (std::size_t i = 0; i < results.size(); ++i) {
      const double* values = &evaluator.registers.at(program.results[results[i]]);
      for (const Front& front : fronts_) {
        for (int lane = front.first_lane; lane < front.end_lane && front.is_active; ++lane) {
          channel(first + i, lane).values[node] = is_solved ? values[lane] : not_a_number;
        }
      }
    }
  };
  copy(evaluator.system().outputs, plan_.outputs, 0);
  if (limit_count_ > 0) copy(system_.output_limit_arguments, plan_.limits, plan_.outputs.size());
}

void OutputTracer::take_instant(StepSolution& step) {
  Front& front = fronts_[0];
  const double time = step.to[0];
  const double near = fewest_instants_in_a_piece * step.resolution;
  front.has_first = time >= plan_.edges.front() - near && time <= plan_.edges.back() + near;
  if (!front.has_first) return;
  front.time = time;
  front.is_active = true;
  front.lines = 0;
  read(step.evaluator, 0);
  for (int lane = 0; lane < used_; ++lane) {
    for (std::size_t wave = 0; wave < plan_.outputs.size(); ++wave) {
      const double value = channel(wave, lane).values[0];
      if (std::isfinite(value)) take_(wave, lane, {time, time, value, value, Polynomial{{value}}});
    }
  }
}

// A run with many more steps than a picture has columns would otherwise spend as long on its plot as on its steps.
bool OutputTracer::take_line(StepSolution& step) {
  constexpr double longest_line_share = 1e-3;  // of the run
  constexpr int most_lines = 15;               // before a polynomial tests the smoothness again
  constexpr double fewest_lines_in_a_piece = 3;
  Front& front = fronts_[0];
  const double from = step.from[0];
  const double to = step.to[0];
  if (!front.has_first || front.time != from || !plan_.limits.empty() || front.lines >= most_lines ||
      to - from > std::min(longest_line_share * span_, front.length / fewest_lines_in_a_piece)) {
    front.lines = 0;
    return false;
  }
  ++front.lines;
  front.time = to;
  front.is_active = true;
  step.move_to_end();
  read(step.evaluator, last_node);
  for (std::size_t wave = 0; wave < plan_.outputs.size(); ++wave) {
    Polynomial::Values& values = channel(wave, 0).values;
    const double last = values.back();
    const double first = std::exchange(values[0], last);
    if (!std::isfinite(last - first)) continue;
    take_(wave, 0, {from, to, first, last, Polynomial{{(first + last) / 2, (last - first) / 2}}});
  }
  return true;
}

double OutputTracer::shortest_piece(const Front& front, double resolution) const {
  const double sliver = fewest_instants_in_a_piece * resolution;
  if (front.work <= plan_.most_work) return sliver;
  // The lengths vary by the golden ratio's sequence, so that the summaries are a fair sample of a periodic wave.
  constexpr double summaries_in_a_run = 1U << 14U;
  return sliver + (0.5 + std::fmod(front.work * (std::numbers::phi - 1), 1)) * span_ / summaries_in_a_run;
}

// Chooses the end of the next piece. Returns false if the front has reached `to`.
bool OutputTracer::propose(Front& front, double to, double resolution) {
  // Events that differ only by rounding leave a sliver between them, which is no part of the wave.
  const double sliver = fewest_instants_in_a_piece * resolution;
  if (to - front.time <= sliver) return false;
  for (; plan_.edges[front.next_edge] <= front.time + sliver && front.next_edge + 1 < plan_.edges.size();
       ++front.next_edge) {
    for (int lane = front.first_lane; lane < front.end_lane; ++lane) {
      for (std::size_t i = 0; i < channel_count_; ++i) {
        channel(i, lane).least = unbounded;
        channel(i, lane).greatest = -unbounded;
      }
    }
  }
  for (const double sooner : {plan_.edges[front.next_edge], front.corner}) {
    if (sooner < to - sliver && sooner > front.time + sliver) to = sooner;
  }
  const double length = std::max(std::min(front.length, span_ / fewest_pieces), shortest_piece(front, resolution));
  const double left = to - front.time;
  constexpr double most_stretch = 1.1;  // of a piece, so that no very short one is left over
  front.end = left <= most_stretch * length + sliver ? to : front.time + length;
  return true;
}

// Fits the polynomials, and returns the greatest error of an output as a multiple of its tolerance.
double OutputTracer::error_ratio(const Front& front, double resolution) {
  // A wave that changes fast at a late time is rough from the rounding of the time alone.
  const double time_rounding = resolution / (front.end - front.time) / 8;
  double worst = 0;
  for (int lane = front.first_lane; lane < front.end_lane; ++lane) {
    for (std::size_t i = 0; i < plan_.outputs.size() + limit_count_; ++i) {
      Channel& each = channel(i, lane);
      each.polynomial = Polynomial::through(each.values);
      each.undefined = 0;
      if (!std::isfinite(each.polynomial.error)) {
        const auto is_undefined = [](double value) { return !std::isfinite(value); };
        each.undefined = static_cast<int>(std::ranges::count_if(each.values, is_undefined));
        if (each.undefined <= last_node && i < plan_.outputs.size()) worst = unbounded;
      } else if (i < plan_.outputs.size() && each.polynomial.error > 0) {
        const auto [least, greatest] = std::ranges::minmax(each.values);
        const double range = std::max(greatest, each.greatest) - std::min(least, each.least);
        const double tolerance = plan_.tolerance * range + time_rounding * (greatest - least) + each.noise +
                                 rounding_noise * std::abs(least);
        worst = std::max(worst, each.polynomial.error / tolerance);
      }
    }
  }
  return worst;
}

// A difference of nearly equal terms is rough on every scale, from rounding and from the iteration of loops.
void OutputTracer::measure_noise(Front& front, Evaluator& evaluator) {
  constexpr double loop_noise = 1e-3;  // as a share of the solver's tolerance
  const bool iterates = !std::ranges::all_of(evaluator.system().loops, &Loop::linear);
  const auto measure = [&](const Program& program, std::span<const std::size_t> results, std::size_t first) {
    const double share = rounding_noise + (iterates && !program.calls.empty() ? loop_noise * rtol_ : 0);
    evaluator.run(program);
    for (int lane = front.first_lane; lane < front.end_lane; ++lane) {
      const std::vector<double> terms = evaluator.magnitudes(program, lane);
      for (std::size_t i = 0; i < results.size(); ++i) {
        channel(first + i, lane).noise = std::isfinite(terms[results[i]]) ? share * terms[results[i]] : 0;
      }
    }
  };
  measure(evaluator.system().outputs, plan_.outputs, 0);
  if (limit_count_ > 0) measure(system_.output_limit_arguments, plan_.limits, plan_.outputs.size());
  front.noise_age = 0;
}

// An output may be level at every node and still have a peak between two, where a dead zone or a narrow bell lets
// its input through. The argument of that function is smooth, and shows where. Returns false if the piece must be
// shorter, and sets the front's corner or its length accordingly.
bool OutputTracer::passes_limits(Front& front, double shortest) {
  constexpr double least_exponent = -20;  // exp is below 3e-9 there
  constexpr double widest_sigmoid = 10;   // tanh is within 5e-9 of its limit there
  constexpr double corner_share = 1e-3;   // of the tolerance: so little of a kink leaves the polynomial smooth
  LimitVerdict verdict;
  for (int lane = front.first_lane; lane < front.end_lane; ++lane) {
    for (std::size_t i = 0; i < limit_count_; ++i) {
      const Channel& each = channel(plan_.outputs.size() + i, lane);
      const Polynomial& argument = each.polynomial;
      if (!std::isfinite(argument.error)) continue;
      const StepLimit& limit = system_.output_limits[plan_.limits[i]];
      const double noise = each.noise + corner_share * std::min(plan_.tolerance, rtol_) *
                                            std::max(each.greatest - each.least, argument.reach());
      if (limit.kind == StepLimit::Kind::corner) {
        find_corner(argument, 0, noise, verdict);
      } else if (limit.kind == StepLimit::Kind::table) {
        const Table& table = *system_.model.tables[limit.curve];
        const double first = each.values[0];
        find_corner(argument, table.next_corner(first + noise, true), noise, verdict);
        find_corner(argument, table.next_corner(first + noise, false), noise, verdict);
        find_corner(argument, table.next_corner(first - noise, false), noise, verdict);
      } else if (limit.kind == StepLimit::Kind::exponent) {
        verdict.is_too_long = verdict.is_too_long || rushes_through(argument, least_exponent, unbounded, noise);
      } else {
        verdict.is_too_long =
            verdict.is_too_long || rushes_through(argument, -widest_sigmoid, widest_sigmoid, noise);
      }
    }
  }
  const double length = front.end - front.time;
  const double corner = front.time + (verdict.corner + 1) / 2 * length;
  if (corner < front.end - 2 * shortest) {
    front.corner = std::max(corner, front.time + 1.5 * shortest);
    return false;
  }
  if (verdict.is_too_long) front.length = length / 3;
  return !verdict.is_too_long;
}

void OutputTracer::judge(Front& front, StepSolution& step) {
  interruption_.check();
  if (++front.work > plan_.most_work && step.evaluator.lanes() > 1) {
    throw RunError({{}, "the waves turn too often to be followed side by side"});
  }
  const double length = front.end - front.time;
  const double shortest = shortest_piece(front, step.resolution);
  // The length of a summary is drawn anew for each piece, and may be three times that of the next.
  const bool can_shorten = length > 4 * shortest;
  double ratio = error_ratio(front, step.resolution);
  if (ratio > 1 && front.noise_age < 0) {
    measure_noise(front, step.evaluator);
    ratio = error_ratio(front, step.resolution);
  }
  front.has_first = true;
  if (can_shorten && limit_count_ > 0 && !passes_limits(front, shortest)) {
    if (front.noise_age < 0) measure_noise(front, step.evaluator);
    return;
  }
  // The estimate of the error grows with the fifth power of the length.
  constexpr double safety = 0.8;
  constexpr double most_growth = 4;
  constexpr double ratio_for_most_growth = 3e-4;
  constexpr double least_factor = 0.1;
  const double factor =
      ratio < ratio_for_most_growth ? most_growth : std::max(safety * std::pow(ratio, -0.2), least_factor);
  front.length =
      factor == most_growth && front.length < unbounded ? std::max(factor * length, front.length) : factor * length;
  if (ratio <= 1 || !can_shorten) accept(front, ratio <= 1, step);
}

void OutputTracer::accept(Front& front, bool is_resolved, StepSolution& step) {
  constexpr int pieces_between_noise_estimates = 32;  // an estimate costs as much as several pieces
  // An output may be undefined at an instant, as sin(x)/x is, or just beyond the crossing that ends its branch.
  constexpr double most_instants_undefined = 1e4;
  if (front.noise_age >= 0) ++front.noise_age;
  const bool forgets_noise = front.noise_age > pieces_between_noise_estimates;
  if (forgets_noise) front.noise_age = -1;
  const double length = front.end - front.time;
  const bool is_instant = length <= 4 * fewest_instants_in_a_piece * step.resolution;
  for (int lane = front.first_lane; lane < front.end_lane; ++lane) {
    for (std::size_t i = 0; i < plan_.outputs.size() + limit_count_; ++i) {
      Channel& each = channel(i, lane);
      const Polynomial::Values values = each.values;
      each.values[0] = values.back();
      if (forgets_noise) each.noise = 0;
      const bool is_output = i < plan_.outputs.size();
      if (each.undefined > 0) {
        if (!is_output || plan_.is_sketch || length < most_instants_undefined * step.resolution) continue;
        const Program& outputs = step.evaluator.system().outputs;
        std::vector<double> row(outputs.results.size() * step.evaluator.lanes());
        if (!step.evaluator.run(outputs) || !step.evaluator.collect(outputs, row)) throw_fault(step.evaluator);
        continue;
      }
      const auto [least, greatest] = std::ranges::minmax(values);
      each.least = std::min(each.least, least);
      each.greatest = std::max(each.greatest, greatest);
      if (!is_output) continue;
      const auto cause = is_instant ? WaveSummary::Cause::jump : WaveSummary::Cause::unresolved;
      const bool has_shape =
          !is_instant && (is_resolved || each.polynomial.error <= plan_.tolerance * (each.greatest - each.least));
      take_(i, lane,
            has_shape ? WavePiece{front.time, front.end, values.front(), values.back(), each.polynomial}
                      : WavePiece::summary_of(front.time, front.end, values, cause));
    }
  }
  front.time = front.end;
}

}  // namespace sensim
