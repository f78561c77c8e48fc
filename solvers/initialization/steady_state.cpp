#include "solvers/initialization/steady_state.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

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
      const std::optional<Point> leaking = leaks_at(*quick) ? solve(start, abrupt()) : std::nullopt;
      return finish(leaking ? *leaking : *quick, false);
    }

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
      if (other && !is_linear()) warn_if_different(*other, *quick);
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
  PseudoSteps brisk() const { return {time_scale_, 1e-9, 16}; }

  bool is_linear() const { return system_.linear && system_.plan.indicators.empty(); }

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

  // Whether an assumed leak bears on the rates at a point that was found with all of them sealed.
  bool leaks_at(const Point& point) {
    if (seals_.empty()) return false;
    std::vector<double> sealed(count_);
    std::vector<double> leaking(count_);
    go_to(point);
    evaluator_.evaluate(system_.rates, sealed);
    seal_leaks(evaluator_, false);
    return !evaluator_.evaluate(system_.rates, leaking) || leaking != sealed;
  }

  double size_of(std::size_t i, const Point& a, const Point& b) const {
    return std::max({sizes_[i], std::abs(a[i]), std::abs(b[i])});
  }

  // A fixed number between 0.5 and 1.5 for each state, which breaks the symmetries of a model.
  double uneven(std::size_t i) const {
    const std::size_t state = i / evaluator_.lanes();
    return 0.5 + std::fmod(std::numbers::phi * static_cast<double>(state), 1.0);
  }

  // A small change of every state. One whose rate is always zero, such as an unused term of a controller, has none.
  std::vector<double> disturbance_of(const Point& start, const Point& rest) const {
    std::vector<double> disturbance(count_);
    for (std::size_t i = 0; i < count_; ++i) {
      const VariableId id = system_.unknowns[i / evaluator_.lanes()];
      if (id == no_index || system_.solutions[model_.variables[id].rate] == Expr::zero) continue;
      disturbance[i] = uneven(i) * (size_of(i, start, rest) > 0 ? size_of(i, start, rest) : 1);
    }
    return disturbance;
  }

  // Takes a disturbance through a backward Euler step of the linear model. The matrix must be factored for `rate`.
  std::vector<double> stepped(std::vector<double> disturbance, double rate) {
    matrix_.solve(disturbance);
    for (double& each : disturbance) each *= rate;
    return disturbance;
  }

  // The rate in 1/s below which a mode counts as slow. In a very stiff model it is higher, because rounding moves a
  // pole at zero by about the machine epsilon times the fastest one.
  double slow_rate(const std::vector<double>& disturbance) {
    constexpr double resolved_ratio = 1e13;  // of the fastest rate to the slowest
    constexpr double rung = 1e3;
    constexpr int most_rungs = 4;
    constexpr double kept_share = 0.99;  // of a disturbance, in a step that is short beside every mode
    double rate = 1 / (Trajectory::long_time * time_scale_);
    for (int rungs = 0; rungs < most_rungs && matrix_.factor(resolved_ratio * rate); ++rungs) {
      const auto is_kept = [](double after, double before) { return std::abs(after) >= kept_share * before; };
      if (std::ranges::equal(stepped(disturbance, resolved_ratio * rate), disturbance, is_kept)) break;
      rate *= rung;
    }
    return rate;
  }

  // Whether the rest may be one of a continuum. It may lie at the end of one, as where a valve has just shut, so
  // the test is made a little to either side.
  bool has_neighbours(const Point& start, const Point& rest) {
    constexpr double aside = 1e-6;  // of each state; well above the error of the rest
    const std::vector<double> disturbance = disturbance_of(start, rest);
    for (const double side : {aside, -aside}) {
      go_to(rest);
      for (std::size_t i = 0; i < count_; ++i) evaluator_.states()[i] += side * uneven(i) * size_of(i, start, rest);
      if (!system_.plan.indicators.empty()) settle_switches(evaluator_);
      if (!evaluator_.run(system_.rates)) continue;
      matrix_.update();
      if (slow_rate_ == 0) slow_rate_ = slow_rate(disturbance);
      if (survives(disturbance)) return true;
      if (is_linear()) break;
    }
    return false;
  }

  // Inverse iteration: a disturbance is taken through long backward Euler steps, which only a slow mode survives.
  bool survives(const std::vector<double>& disturbance) {
    constexpr int most_steps = 12;
    constexpr double vanished = 1e-9;
    if (!matrix_.factor(slow_rate_)) return true;
    const auto is_gone = [](double after, double before) {
      return before == 0 || std::abs(after) < vanished * before;
    };
    // A flow or a velocity has no size of its own at rest, and takes one from the other states in the first step.
    std::vector<double> left = stepped(disturbance, slow_rate_);
    std::vector<double> sizes = disturbance;
    for (std::size_t i = 0; i < count_; ++i) sizes[i] = std::max(sizes[i], std::abs(left[i]));
    for (int step = 0; step < most_steps; ++step) {
      left = stepped(std::move(left), slow_rate_);
      if (std::ranges::equal(left, sizes, is_gone)) return false;
    }
    return true;
  }

  // Whether the rest attracts, although the states set out away from it. Newton's method has then leapt into
  // another basin, as it may in a latch. An unstable rest is kept, as a guess may have chosen it.
  bool crosses_watershed(const Point& start, const Point& rest) {
    constexpr double least_leap = 0.1;  // of a state
    // A speed is in ways to the rest per time scale. Outside these limits, the rate or the way is only rounding.
    constexpr double least_speed = 1e-6;
    constexpr double most_speed = 1e12;
    constexpr double rounding_share = 1e-12;  // of its terms, below which a rate is zero
    constexpr double near_share = 1e-3;       // of the way back from the rest
    std::vector<std::size_t> leaping;
    for (std::size_t i = 0; i < count_ && !is_linear(); ++i) {
      if (std::abs(rest[i] - start[i]) > least_leap * size_of(i, start, rest)) leaping.push_back(i);
    }
    if (leaping.empty()) return false;
    std::vector<double> rates(count_);
    // The sum of the speeds towards the rest in a lane, and the greatest of them.
    const auto speeds = [&](int lane) {
      const std::vector<double> terms = evaluator_.magnitudes(system_.rates, lane);
      std::pair<double, double> found{0, 0};
      for (const std::size_t i : leaping) {
        const double speed = rates[i] * time_scale_ / (rest[i] - start[i]);
        if (std::cmp_not_equal(i % evaluator_.lanes(), lane) || std::abs(speed) < least_speed ||
            std::abs(speed) > most_speed || std::abs(rates[i]) < rounding_share * terms[i / evaluator_.lanes()]) {
          continue;
        }
        found = {found.first + speed, std::max(found.second, speed)};
      }
      return found;
    };
    go_to(start);
    if (settle_switches(evaluator_) != no_index || !evaluator_.evaluate(system_.rates, rates)) return false;
    std::vector<int> leaving;
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      const auto [sum, greatest] = speeds(lane);
      if (sum < 0 && greatest == 0) leaving.push_back(lane);
    }
    if (leaving.empty()) return false;
    go_to(rest);
    for (std::size_t i = 0; i < count_; ++i) evaluator_.states()[i] = std::lerp(rest[i], start[i], near_share);
    return evaluator_.evaluate(system_.rates, rates) &&
           std::ranges::any_of(leaving, [&](int lane) { return speeds(lane).first > 0; });
  }

  // Follows the trajectory to its rest. A model that rings or chatters for long is followed only until the way no
  // longer matters, which is when gentle and brisk steps lead to the same rest.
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
        const std::optional<Point> briskly = is_linear() ? gently : solve(reached, brisk());
        if (gently && briskly && (!first_difference(*gently, *briskly) || steps == stages.back())) {
          warn_if_different(*gently, *briskly);
          return gently;
        }
        if (!gently && !briskly && steps != stages.front()) break;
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

  // Finds a state in which two rests of a continuum differ. A long step removes what is only rounding error, as in
  // a velocity.
  std::optional<std::size_t> first_difference(const Point& a, const Point& b) {
    constexpr double same = 1e-7;  // of a state's size; below any usual rtol
    std::vector<double> difference(count_);
    for (std::size_t i = 0; i < count_; ++i) difference[i] = a[i] - b[i];
    go_to(a);
    evaluator_.run(system_.rates);
    matrix_.update();
    const double rate = std::max(slow_rate_, 1 / (Trajectory::long_time * time_scale_));
    const std::vector<double> lasting = matrix_.factor(rate) ? stepped(difference, rate) : difference;
    for (std::size_t i = 0; i < count_; ++i) {
      if (std::abs(difference[i]) > same * size_of(i, a, b) && std::abs(lasting[i] / difference[i] - 1) < 0.5) {
        return i;
      }
    }
    return std::nullopt;
  }

  void warn_if_different(const Point& a, const Point& b) {
    const std::optional<std::size_t> state = first_difference(a, b);
    if (!state) return;
    const VariableId id = system_.unknowns[*state / evaluator_.lanes()];
    warnings_.push_back(model_.blame(model_.origin_of(id),
                                     fmt::format("the steady value of {} is only approximate: it depends on the "
                                                 "way there, which could not be followed to its end",
                                                 model_.name_of(id)),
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
  double slow_rate_ = 0;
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
