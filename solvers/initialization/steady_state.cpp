#include "solvers/initialization/steady_state.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "core/compiler/assumed_leaks.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/initialization/pseudo_transient.hpp"
#include "solvers/initialization/trajectory.hpp"

namespace sensim {
namespace {

void set_seal(Evaluator& evaluator, int seal, bool sealed) {
  std::ranges::fill(evaluator.registers.range(evaluator.system().layout.held + seal), sealed ? 1 : 0);
}

class RestSearch {
 public:
  RestSearch(Evaluator& evaluator, double time_scale, std::optional<Events>& events)
      : evaluator_(evaluator),
        system_(evaluator.system()),
        model_(system_.model),
        count_(evaluator.states().size()),
        time_scale_(time_scale),
        events_(events),
        seals_(leak_seals(model_)),
        matrix_(evaluator),
        sizes_(count_) {}

  SteadyState search() {
    const Point start = here();
    seal_leaks(evaluator_, true);
    const Point sealed_start = here();
    const std::optional<Point> quick = solve(sealed_start, abrupt());
    const bool is_isolated = quick && !has_neighbours(start, *quick);
    if (is_isolated && !crosses_watershed(sealed_start, *quick)) {
      const std::optional<Point> leaking = seals_.empty() ? std::nullopt : solve(start, abrupt());
      return finish(leaking ? *leaking : *quick, false);
    }
    // Backward Euler keeps what a linear model conserves.
    if (quick && system_.linear && model_.switches.empty() && model_.events.empty()) return finish(*quick, true);

    const std::optional<Point> leaking = quick || seals_.empty() ? std::nullopt : solve(start, abrupt());
    const std::optional<Diagnostic> failure = failure_;
    if (quick || leaking) {
      // A state that stays at zero needs a size, beside which its creep through a sealed leak is nothing.
      constexpr double share_of_rest = 1e-3;
      for (std::size_t i = 0; i < count_; ++i) sizes_[i] = share_of_rest * std::abs((quick ? *quick : *leaking)[i]);
    }
    if (const std::optional<Point> reached = follow(sealed_start)) return finish(*reached, !is_isolated);
    if (quick) {
      const std::optional<Point> other = is_isolated ? std::nullopt : solve(sealed_start, gentle());
      if (other) warn_if_different(*other, *quick);
      return finish(other ? *other : *quick, !is_isolated);
    }
    if (!leaking) throw RunError(failure.value());
    warn_of_leak(*leaking, start.registers);
    return finish(*leaking, false);
  }

 private:
  // All that a search changes. The states are the first registers.
  struct Point {
    std::vector<double> registers;
    std::optional<Events> events;
    std::vector<Edge> edges;

    double operator[](std::size_t state) const { return registers[state]; }
  };

  Point here() const {
    return {{evaluator_.registers.values.begin(), evaluator_.registers.values.end()}, events_, {}};
  }

  void go_to(const Point& point) {
    std::ranges::copy(point.registers, evaluator_.registers.values.begin());
    if (point.events) events_.emplace(*point.events);
  }

  // The first step is long, as Newton's method mostly succeeds.
  PseudoSteps abrupt() const { return {time_scale_, Trajectory::long_time, 4}; }
  // These steps keep roughly to the trajectory, but damp its oscillations.
  PseudoSteps gentle() const { return {time_scale_, 1e-9, 1.25}; }

  // Finds a rest by pseudo-transient continuation, or notes why there is none. Events that the rest triggers, such
  // as a relay's, may move it again.
  std::optional<Point> solve(const Point& from, const PseudoSteps& steps) {
    constexpr int most_rounds = 50;  // after these the model is taken to oscillate
    go_to(from);
    try {
      for (int round = 0;; ++round) {
        std::vector<Edge> edges = pseudo_transient(evaluator_, steps, sizes_);
        const auto held = evaluator_.registers.range(system_.layout.discrete, model_.discrete.size());
        const std::vector<double> before(held.begin(), held.end());
        const bool was_reset = events_ && events_->handle().reset_states;
        const auto changed = std::ranges::mismatch(before, held).in1;
        if (changed == before.end() && !was_reset) {
          Point rest = here();
          rest.edges = std::move(edges);
          return rest;
        }
        if (round < most_rounds) continue;
        const VariableId id =
            was_reset ? system_.unknowns[0] : model_.discrete[(changed - before.begin()) / evaluator_.lanes()];
        failure_ =
            model_.blame(model_.origin_of(id),
                         fmt::format("there is no steady state: events keep changing {}", model_.name_of(id)),
                         "The model oscillates by itself; run it instead.");
        return std::nullopt;
      }
    } catch (const RunError& error) {
      failure_ = error.diagnostic();
      return std::nullopt;
    }
  }

  double size_of(std::size_t i, const Point& a, const Point& b) const {
    return std::max({sizes_[i], std::abs(a[i]), std::abs(b[i])});
  }

  // A fixed number between 0.5 and 1.5 for each state, which breaks the symmetries of a model.
  double uneven(std::size_t i) const {
    const std::size_t state = i / evaluator_.lanes();
    return 0.5 + std::fmod(std::numbers::phi * static_cast<double>(state), 1.0);
  }

  // Whether the rest may be one of a continuum. It may lie at the end of one, as where a valve has just shut, so
  // the test is made a little to either side.
  bool has_neighbours(const Point& start, const Point& rest) {
    constexpr double aside = 1e-6;  // of each state; well above the error of the rest
    for (const double side : {aside, -aside}) {
      go_to(rest);
      for (std::size_t i = 0; i < count_; ++i) evaluator_.states()[i] += side * uneven(i) * size_of(i, start, rest);
      if (!system_.plan.indicators.empty()) settle_switches(evaluator_);
      if (evaluator_.run(system_.rates) && has_slow_mode(start, rest)) return true;
      if (system_.linear && system_.plan.indicators.empty()) break;
    }
    return false;
  }

  // Inverse iteration: a disturbance is taken through long backward Euler steps, which only a slow mode survives.
  bool has_slow_mode(const Point& start, const Point& rest) {
    constexpr int most_steps = 12;
    constexpr double vanished = 1e-9;
    const double rate = 1 / (Trajectory::long_time * time_scale_);
    matrix_.update();
    if (!matrix_.factor(rate)) return true;
    std::vector<double> disturbance(count_);
    std::vector<double> sizes(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      // A state whose rate is always zero, such as an unused term of a controller, is no mode.
      const VariableId id = system_.unknowns[i / evaluator_.lanes()];
      const bool is_idle = id == no_index || system_.solutions[model_.variables[id].rate] == Expr::zero;
      sizes[i] = size_of(i, start, rest) > 0 ? size_of(i, start, rest) : 1;
      disturbance[i] = is_idle ? 0 : uneven(i) * sizes[i];
    }
    for (int step = 0; step < most_steps; ++step) {
      matrix_.solve(disturbance);
      bool remains = false;
      for (std::size_t i = 0; i < count_; ++i) {
        disturbance[i] *= rate;
        remains = remains || !(std::abs(disturbance[i]) < vanished * sizes[i]);
      }
      if (!remains) return false;
    }
    return true;
  }

  // Whether the rest attracts, although every state set out away from it. Newton's method has then leapt into
  // another basin, as it may in a latch. An unstable rest is kept, as a guess may have chosen it.
  bool crosses_watershed(const Point& start, const Point& rest) {
    constexpr double least_move = 1e-6;  // of a state
    constexpr double near_share = 1e-3;  // of the way back from the rest
    if (system_.linear && system_.plan.indicators.empty()) return false;
    std::vector<double> rates(count_);
    // The greatest and the least speed towards the rest among the states of a lane.
    const auto speeds = [&](std::size_t lane) {
      std::pair<double, double> range{0, 0};
      for (std::size_t i = lane; i < count_; i += evaluator_.lanes()) {
        if (std::abs(rest[i] - start[i]) <= least_move * size_of(i, start, rest)) continue;
        const double speed = rates[i] / (rest[i] - start[i]);
        range = {std::max(range.first, speed), std::min(range.second, speed)};
      }
      return range;
    };
    go_to(start);
    if (settle_switches(evaluator_) != no_index || !evaluator_.evaluate(system_.rates, rates)) return false;
    std::vector<std::size_t> leaving;
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      if (speeds(lane).first == 0 && speeds(lane).second < 0) leaving.push_back(lane);
    }
    if (leaving.empty()) return false;
    go_to(rest);
    for (std::size_t i = 0; i < count_; ++i) evaluator_.states()[i] = std::lerp(rest[i], start[i], near_share);
    return evaluator_.evaluate(system_.rates, rates) && std::ranges::any_of(leaving, [&](std::size_t lane) {
             return speeds(lane).first > -speeds(lane).second;
           });
  }

  // Follows the trajectory to its rest. A model that rings or chatters for long is followed only until the way no
  // longer matters, which is when gentle and abrupt steps lead to the same rest.
  std::optional<Point> follow(const Point& start) {
    constexpr std::array stages{1000, 3000, 12000};  // in steps; they trade time against a warning
    go_to(start);
    try {
      require_settled(evaluator_);
      if (events_) events_->handle();
      Trajectory trajectory(evaluator_, events_ ? &*events_ : nullptr, time_scale_, sizes_);
      for (const int steps : stages) {
        const Trajectory::End end = trajectory.follow(steps);
        if (end == Trajectory::End::lost) break;
        sizes_ = trajectory.sizes();
        Point reached = here();
        if (end == Trajectory::End::at_rest) {
          if (!trajectory.late_states().empty()) warn_of_leak(reached, trajectory.late_states());
          drop_creep(start, reached);
          return reached;
        }
        std::optional<Point> gently = solve(reached, gentle());
        const std::optional<Point> abruptly = solve(reached, abrupt());
        if (gently && abruptly && (!first_difference(*gently, *abruptly) || steps == stages.back())) {
          warn_if_different(*gently, *abruptly);
          return gently;
        }
        if (!gently && !abruptly && steps != stages.front()) break;
        go_to(reached);
      }
    } catch (const RunError&) {
      return std::nullopt;  // the caller has a better message, or another rest
    }
    return std::nullopt;
  }

  // A state that only a sealed leak has moved is put back, so that an empty volume reads as zero.
  void drop_creep(const Point& start, Point& rest) const {
    constexpr double creep = 1e-14;  // of a state's size, and so within its rounding
    for (std::size_t i = 0; i < count_; ++i) {
      if (std::abs(rest[i] - start[i]) <= creep * sizes_[i]) rest.registers[i] = start[i];
    }
  }

  std::optional<std::size_t> first_difference(const Point& a, const Point& b) const {
    constexpr double same = 1e-7;  // of a state's size; below any usual rtol
    for (std::size_t i = 0; i < count_; ++i) {
      if (std::abs(a[i] - b[i]) > same * size_of(i, a, b)) return i;
    }
    return std::nullopt;
  }

  void warn_if_different(const Point& a, const Point& b) {
    const std::optional<std::size_t> state = first_difference(a, b);
    if (!state) return;
    const VariableId id = system_.unknowns[*state / evaluator_.lanes()];
    warnings_.push_back(model_.blame(
        model_.origin_of(id),
        fmt::format("where {} rests depends on the way there, which could not be followed to its end; it is "
                    "uncertain by about {}",
                    model_.name_of(id),
                    with_unit(std::abs(a[*state] - b[*state]), si_unit(model_.variables[id].dimension))),
        "Damp what oscillates, or start the model nearer to its rest."));
  }

  // Warns if the way from the states `earlier` to the rest is long, and an assumed leak would govern the pace.
  void warn_of_leak(const Point& rest, std::span<const double> earlier) {
    constexpr double least_move = 1e-3;      // of a state's size
    constexpr double slowest_rate = 1e-9;    // over the time scale; keeps the matrix regular
    constexpr std::size_t most_leaks = 200;  // each costs a factorisation
    std::vector<double> move(count_);
    std::vector<double> sizes(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      sizes[i] = std::max({sizes_[i], std::abs(rest[i]), std::abs(earlier[i])});
      move[i] = std::abs(rest[i] - earlier[i]) > least_move * sizes[i] ? rest[i] - earlier[i] : 0;
    }
    // About the time that the move takes, with one leak open or none.
    const auto time_with = [&](int open) {
      go_to(rest);
      for (const int seal : seals_) set_seal(evaluator_, seal, seal != open);
      evaluator_.update_held();
      evaluator_.run(system_.rates);
      matrix_.update();
      if (!matrix_.factor(slowest_rate / time_scale_)) return HUGE_VAL;
      std::vector<double> response = move;
      matrix_.solve(response);
      double longest = 0;
      for (std::size_t i = 0; i < count_; ++i) {
        if (move[i] != 0) longest = std::max(longest, std::abs(response[i]) / sizes[i]);
      }
      return longest;
    };
    double shortest = seals_.empty() ? 0 : time_with(no_index) / 2;
    std::optional<Origin> leak;
    for (std::size_t k = 0; k < std::min(seals_.size(), most_leaks) && shortest > 0; ++k) {
      const double time = time_with(seals_[k]);
      if (!(time < shortest)) continue;
      shortest = time;
      leak = model_.switches[seals_[k]].origin;
    }
    if (!leak) return;
    warnings_.push_back(
        model_.blame(*leak, "the steady state is reached only through the tiny leak of this block while it is shut",
                     fmt::format("Add the path that the real system has, or state '{}' if the leak is meant.",
                                 leak->where->text())));
  }

  SteadyState finish(const Point& rest, bool depends_on_start) {
    go_to(rest);
    seal_leaks(evaluator_, false);
    if (!evaluator_.run(system_.rates, Reach::anywhere)) throw_fault(evaluator_);
    for (const Edge& edge : rest.edges) {
      if (!edge.slides()) continue;
      warnings_.push_back(model_.blame(
          model_.switches[edge.owner].origin,
          "the steady state lies on an edge where this switches, so it is the mean about which a run hunts"));
    }
    // The lanes are then run singly, so that each gets its own warnings.
    if (evaluator_.lanes() > 1 && !warnings_.empty()) throw RunError(warnings_[0]);
    return {depends_on_start, rest.edges, std::move(warnings_)};
  }

  Evaluator& evaluator_;
  const System& system_;
  const FlatModel& model_;
  std::size_t count_;  // the number of states, times the lanes
  double time_scale_;
  std::optional<Events>& events_;
  std::vector<int> seals_;
  IterationMatrix matrix_;
  std::vector<double> sizes_;
  std::optional<Diagnostic> failure_;
  std::vector<Diagnostic> warnings_;
};

}  // namespace

SteadyState find_steady_state(Evaluator& evaluator, double time_scale, std::optional<Events>& events) {
  return RestSearch(evaluator, time_scale, events).search();
}

void seal_leaks(Evaluator& evaluator, bool sealed) {
  for (const int seal : leak_seals(evaluator.system().model)) set_seal(evaluator, seal, sealed);
  evaluator.update_held();
}

}  // namespace sensim
