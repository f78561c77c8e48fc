#include "solvers/lanes_apart.hpp"

#include <bit>
#include <cmath>

#include "core/job.hpp"
#include "solvers/checks.hpp"
#include "solvers/dormand_prince.hpp"
#include "solvers/gate_watch.hpp"
#include "solvers/start.hpp"
#include "solvers/tolerances.hpp"
#include "solvers/vectorised.hpp"

namespace sensim {
namespace {

using dormand_prince::PerStage;
using dormand_prince::stage_count;
using Numbers = std::vector<double, AlignedAllocator<double>>;

constexpr std::size_t most_numbers_kept = 20'000'000;
constexpr int turns_between_looks = 16;
constexpr int turns_between_pace_checks = 1024;
constexpr double held_by_stability = 2.5;
constexpr double stiff_looks = 4;
constexpr double most_stiff_steps = 3000;
constexpr double too_many_steps = 1e6;

// Within 0.09, from the bits of a float. That is near enough to choose a step by, and needs no call.
inline float rough_log2(double x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(static_cast<float>(x))) * 0x1p-23F - 127;
}
inline double rough_exp2(float x) { return std::bit_cast<float>(static_cast<std::int32_t>((x + 127) * 0x1p23F)); }

class LanesApart {
 public:
  LanesApart(const std::shared_ptr<const System>& system, const RunSettings& settings,
             std::span<const double> tunables, std::span<const double> times)
      : system_(*system),
        settings_(settings),
        row_times_(times),
        size_(static_cast<std::size_t>(system->states) * lane_count),
        evaluator_(system, tunables, lane_count, settings.rtol),
        gates_(evaluator_, settings.stop - settings.start),
        checks_(evaluator_),
        weights_(size_),
        rows_(size_ * times.size()) {
    stages_.fill(weights_);
    log_.warnings.resize(lane_count);
  }

  bool run() {
    if (!start()) return false;
    for (std::size_t turn = 1; std::ranges::min(time_) < settings_.stop; ++turn) {
      try_step();
      if (turn % turns_between_looks == 0 && (is_stiff() || is_stuck(turn))) return false;
      note_rows();
      gates_.note_steps(taken_);
      const bool checks_hold = checks_.all_hold();
      const double shortest = advance();
      if (!checks_hold) checks_.check(Checks::Scope::run, log_.warnings);
      if (tolerances_->any_woke(size_, shortest)) return false;
      tolerances_->follow(shortest);
    }
    return find_outputs();
  }

  void hand_over(const std::function<void(double, std::span<const double>)>& write, RunLog& log) {
    const std::size_t width = system_.model.outputs.size() * lane_count;
    for (std::size_t row = 0; row < row_times_.size(); ++row) {
      write(row_times_[row], std::span(outputs_).subspan(row * width, width));
    }
    log = std::move(log_);
    log.statistics.steps = static_cast<std::size_t>(std::ranges::max(steps_));
    log.statistics.evaluations = evaluator_.evaluations;
    log.statistics.own_steps.assign(tries_.begin(), tries_.end());
  }

 private:
  bool start() {
    evaluator_.set_time(settings_.start);
    checks_.check(Checks::Scope::parameters, log_.warnings);
    find_start(evaluator_, settings_);
    for (int lane = 0; lane < lane_count; ++lane) {
      std::ranges::move(doubts_about_start(evaluator_, settings_, lane), std::back_inserter(log_.warnings[lane]));
    }
    checks_.check(Checks::Scope::run, log_.warnings);
    if (!evaluator_.evaluate(system_.rates, stages_[0])) return false;
    states_.assign(evaluator_.states().begin(), evaluator_.states().end());
    tolerances_.emplace(evaluator_, settings_.rtol).follow(0);
    gates_.restart();
    evaluator_.registers.shares_time = false;
    time_.fill(settings_.start);
    mark_ = time_;
    last_error_.fill(-13);
    next_row_time_.fill(row_times_.empty() ? far_away : row_times_[0]);

    // What wakes in the first step, which all lanes share, is given a size.
    const double first = 1e-3 * std::min(settings_.longest_step(), gates_.longest_step());
    const std::vector<double> unknowns(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
    for (int round = 0; round < 20; ++round) {
      wanted_.fill(first);
      try_step();
      if (!tolerances_->any_woke(size_, first)) break;
      tolerances_->size_woken(unknowns, settings_.start);
    }
    wanted_.fill(first);
    return true;
  }

  // The rates of a state in every lane, weighted by stage.
  template <int Stages>
  PerLane sum_of(const PerStage& weights, std::size_t first) const {
    PerLane sum{};
#pragma GCC unroll 7
    for (int k = 0; k < Stages; ++k) {
      if (weights[k] == 0) continue;
      const double* rates = &stages_[k][first];
      for (int lane = 0; lane < lane_count; ++lane) sum[lane] += weights[k] * rates[lane];
    }
    return sum;
  }

  template <int Stage>
  void take_stage(const PerLane& step) {
    Registers& registers = evaluator_.registers;
    for (std::size_t first = 0; first < size_; first += lane_count) {
      PerLane state = sum_of<Stage>(dormand_prince::weights[Stage], first);
      for (int lane = 0; lane < lane_count; ++lane) state[lane] = states_[first + lane] + step[lane] * state[lane];
      store(state, &registers.values[first]);
    }
    PerLane time = end_;
    for (int lane = 0; lane < lane_count && dormand_prince::times[Stage] < 1; ++lane) {
      time[lane] = time_[lane] + dormand_prince::times[Stage] * step[lane];
    }
    store(time, &registers.at(system_.layout.time));
    const Program& program = Stage == stage_count - 1 ? system_.end_of_step : system_.rates;
    ++evaluator_.evaluations;
    if (!evaluator_.run(program)) throw RunError({{}, "a loop has no solution"});
    for (int i = 0; i < system_.states; ++i) {
      store(load(&registers.at(program.results[i])), &stages_[Stage][std::size_t{lane_count} * i]);
    }
  }

  SENSIM_VECTORISED void try_step() {
    const double longest = settings_.longest_step();
    const double stop = settings_.stop;
    const double least = 16 * settings_.instant(std::max(std::abs(stop), std::abs(settings_.start)));
    const PerLane allowed = gates_.longest_steps();
    const PerLane corners = gates_.next_corners();
    PerLane step;
    for (int lane = 0; lane < lane_count; ++lane) {
      const double now = time_[lane];
      const double corner = corners[lane] > now + least ? corners[lane] : stop;
      const double end = lesser(now + lesser(lesser(wanted_[lane], allowed[lane]), longest), corner);
      end_[lane] = end > stop - least ? stop : end;
      step[lane] = end_[lane] - now;
    }
    take_stage<1>(step);
    take_stage<2>(step);
    take_stage<3>(step);
    take_stage<4>(step);
    take_stage<5>(step);
    take_stage<6>(step);
    judge(step);
  }

  // The controller is Gustafsson's, with the constants of Hairer and Wanner's DOPRI5.
  void judge(const PerLane& step) {
    constexpr double hopeless = 1e10;
    tolerances_->weigh(states_, weights_);
    PerLane worst;
    worst.fill(1e-10);
    for (std::size_t first = 0; first < size_; first += lane_count) {
      const PerLane error = sum_of<stage_count>(dormand_prince::error_weights, first);
      for (int lane = 0; lane < lane_count; ++lane) {
        const double weighted = std::abs(step[lane] * error[lane] * weights_[first + lane]);
        worst[lane] = greater(worst[lane], weighted < hopeless ? weighted : hopeless);
      }
    }
    for (int lane = 0; lane < lane_count; ++lane) {
      const bool moves = step[lane] > 0;
      const bool sound = worst[lane] <= 1;
      const float error = rough_log2(worst[lane]);
      const double last = last_error_[lane];
      const double factor =
          0.85 * rough_exp2(static_cast<float>(sound ? 0.04 * last - 0.17 * error : -0.25 * error));
      const double most = greater(wanted_[lane], (taken_[lane] != 0 ? 5 : 1) * step[lane]);
      wanted_[lane] = lesser(step[lane] * greater(factor, 0.1), most);
      last_error_[lane] = sound ? greater(error, -13) : last;
      taken_[lane] = sound && moves ? 1 : 0;
      steps_[lane] += sound && moves ? 1 : 0;
      tries_[lane] += moves ? 1 : 0;
    }
  }

  void note_rows() {
    for (int lane = 0; lane < lane_count; ++lane) {
      if (next_row_time_[lane] > end_[lane] || taken_[lane] == 0) continue;
      const double step = end_[lane] - time_[lane];
      std::size_t& row = next_row_[lane];
      for (; row < row_times_.size() && row_times_[row] <= end_[lane]; ++row) {
        for (std::size_t i = lane; i < size_; i += lane_count) {
          double bend = 0;
          for (int k = 0; k < stage_count; ++k) bend += dormand_prince::bend_weights[k] * stages_[k][i];
          rows_[row * size_ + i] = dormand_prince::interpolated(
              (row_times_[row] - time_[lane]) / step, states_[i], evaluator_.registers.values[i],
              step * stages_[0][i], step * stages_.back()[i], step * bend);
        }
      }
      next_row_time_[lane] = row < row_times_.size() ? row_times_[row] : far_away;
    }
  }

  // Leaves each lane's latest point in the evaluator, and returns the shortest step that one of them wants next.
  SENSIM_VECTORISED double advance() {
    const PerLane taken = taken_;
    const auto keep = [&](const double* reached, double* kept) {
      PerLane now = load(kept);
      const PerLane next = load(reached);
      for (int lane = 0; lane < lane_count; ++lane) now[lane] = taken[lane] != 0 ? next[lane] : now[lane];
      store(now, kept);
      return now;
    };
    Registers& registers = evaluator_.registers;
    for (std::size_t first = 0; first < size_; first += lane_count) {
      store(keep(&registers.values[first], &states_[first]), &registers.values[first]);
      keep(&stages_.back()[first], &stages_[0][first]);
    }
    store(keep(end_.data(), time_.data()), &registers.at(system_.layout.time));
    double shortest = settings_.longest_step();
    for (int lane = 0; lane < lane_count; ++lane) {
      shortest = lesser(shortest, time_[lane] < settings_.stop ? wanted_[lane] : far_away);
    }
    return shortest;
  }

  // The last two stages are at one time, so their difference shows the fastest rate.
  bool is_stiff() {
    PerLane response{};
    PerLane cause{};
    for (std::size_t first = 0; first < size_; first += lane_count) {
      const PerLane offset = sum_of<stage_count>(dormand_prince::last_stage_offset, first);
      for (std::size_t lane = 0, i = first; lane < lane_count; ++lane, ++i) {
        response[lane] += std::pow(weights_[i] * (stages_[6][i] - stages_[5][i]), 2);
        cause[lane] += std::pow(weights_[i] * offset[lane], 2);
      }
    }
    bool stiff = false;
    for (int lane = 0; lane < lane_count; ++lane) {
      const bool held = response[lane] > held_by_stability * held_by_stability * cause[lane];
      stiff_signs_[lane] = std::max(stiff_signs_[lane] + (held ? 1 : -1), 0.0);
      stiff = stiff || (stiff_signs_[lane] >= stiff_looks &&
                        settings_.stop - time_[lane] > most_stiff_steps * wanted_[lane]);
    }
    return stiff;
  }

  bool is_stuck(std::size_t turn) {
    stop_if_interrupted();
    for (int lane = 0; lane < lane_count; ++lane) {
      const double left = settings_.stop - time_[lane];
      if (left > 0 && !(wanted_[lane] > 16 * settings_.instant(time_[lane]))) return true;
      if (turn % turns_between_pace_checks != 0) continue;
      if (left > too_many_steps * (time_[lane] - mark_[lane]) / turns_between_pace_checks) return true;
      mark_[lane] = time_[lane];
    }
    return false;
  }

  bool find_outputs() {
    evaluator_.registers.shares_time = true;
    const std::size_t width = system_.model.outputs.size() * lane_count;
    outputs_.resize(width * row_times_.size());
    for (std::size_t row = 0; row < row_times_.size(); ++row) {
      evaluator_.set_point(row_times_[row], std::span(rows_).subspan(row * size_, size_));
      if (!evaluator_.run(system_.outputs) ||
          !evaluator_.collect(system_.outputs, std::span(outputs_).subspan(row * width, width))) {
        return false;
      }
    }
    return true;
  }

  const System& system_;
  const RunSettings& settings_;
  std::span<const double> row_times_;
  std::size_t size_;  // of the states of all lanes
  Evaluator evaluator_;
  GateWatch gates_;
  Checks checks_;
  std::optional<Tolerances> tolerances_;
  RunLog log_;

  // Each by state and lane.
  Numbers states_;
  Numbers weights_;
  std::array<Numbers, stage_count> stages_;
  std::vector<double> rows_;  // by row too
  std::vector<double> outputs_;

  PerLane time_{};
  PerLane end_{};         // of the step on trial
  PerLane taken_{};       // 1 if that step is accepted
  PerLane wanted_{};      // the next step, as far as its error goes
  PerLane last_error_{};  // as a logarithm
  PerLane steps_{};
  PerLane tries_{};
  PerLane stiff_signs_{};
  PerLane mark_{};  // the time at the last check of the pace
  PerLane next_row_time_{};
  std::array<std::size_t, lane_count> next_row_{};
};

}  // namespace

bool can_run_apart(const System& system, const RunSettings& settings) {
  return !system.end_of_step.results.empty() && settings.method == Method::automatic && settings.period == 0;
}

bool simulate_apart(const std::shared_ptr<const System>& system, const RunSettings& settings,
                    std::span<const double> tunables, std::span<const double> times,
                    const std::function<void(double, std::span<const double>)>& write, RunLog& log) {
  if (times.size() * (system->states + system->model.outputs.size()) * lane_count > most_numbers_kept) return false;
  LanesApart lanes(system, settings, tunables, times);
  try {
    if (!lanes.run()) return false;
  } catch (const RunError&) {
    return false;
  }
  lanes.hand_over(write, log);
  return true;
}

}  // namespace sensim
