#include "solvers/ensemble/ensemble_integrator.hpp"

#include <bit>
#include <cmath>

#include "solvers/evaluation/checks.hpp"
#include "solvers/evaluation/vectorised.hpp"
#include "solvers/initialization/start.hpp"
#include "solvers/integrators/dormand_prince.hpp"
#include "solvers/integrators/step_limiter.hpp"
#include "solvers/integrators/tolerances.hpp"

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
constexpr double safety = 0.85;

using Floats = float __attribute__((vector_size(4 * sizeof(float))));
using Integers = std::int32_t __attribute__((vector_size(4 * sizeof(float))));
constexpr int quad = width_of<Quad>;

// Within 0.09, from the bits of a float. That is near enough to choose a step by, and needs no call.
Quad rough_log2(Quad x) {
  return __builtin_convertvector(std::bit_cast<Integers>(__builtin_convertvector(x, Floats)), Quad) * 0x1p-23 - 127;
}
Quad rough_exp2(Quad x) {
  return __builtin_convertvector(std::bit_cast<Floats>(__builtin_convertvector((x + 127) * 0x1p23, Integers)),
                                 Quad);
}

class LanesApart {
 public:
  LanesApart(const std::shared_ptr<const System>& system, const RunSettings& settings,
             std::span<const double> tunables, std::span<const double> times)
      : system_(*system),
        settings_(settings),
        row_times_(times),
        size_(static_cast<std::size_t>(system->states) * lane_count),
        least_step_(16 * settings.instant(settings.stop)),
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
    log.statistics.count_steps(Method::explicit_pair, static_cast<std::size_t>(std::ranges::max(steps_)));
    log.statistics.evaluations = evaluator_.evaluations;
    log.statistics.own_steps.assign(tries_.begin(), tries_.end());
  }

 private:
  bool start() {
    begin_run(evaluator_, settings_, checks_, log_.warnings);
    checks_.check(Checks::Scope::run, log_.warnings);
    if (!evaluator_.evaluate(system_.rates, stages_[0])) return false;
    states_.assign(evaluator_.states().begin(), evaluator_.states().end());
    tolerances_.emplace(evaluator_, settings_.rtol).follow(0);
    gates_.restart();
    evaluator_.registers.shares_time = false;
    time_.fill(settings_.start);
    mark_ = time_;
    next_row_time_.fill(row_times_.empty() ? unbounded : row_times_[0]);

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

  // The rates at four places, weighted by stage.
  template <int Stages = stage_count>
  Quad sum_of(const PerStage& weights, std::size_t place) const {
    Quad sum = weights[0] * load(&stages_[0][place]);
    for (int k = 1; k < Stages; ++k) {
      if (weights[k] != 0) sum += weights[k] * load(&stages_[k][place]);
    }
    return sum;
  }

  template <int Stage>
  void take_stage() {
    double* registers = evaluator_.registers.values.data();
    constexpr double share = dormand_prince::times[Stage];
    for (int lane = 0; lane < lane_count; lane += quad) {
      const Quad step = load(&step_[lane]);
      store(share < 1 ? load(&time_[lane]) + share * step : load(&end_[lane]),
            registers + system_.layout.time * lane_count + lane);
      for (std::size_t i = lane; i < size_; i += lane_count) {
        store(load(&states_[i]) + step * sum_of<Stage>(dormand_prince::weights[Stage], i), registers + i);
      }
    }
    const Program& program = Stage == stage_count - 1 ? system_.end_of_step : system_.rates;
    ++evaluator_.evaluations;
    if (!evaluator_.run(program)) throw RunError({{}, "a loop has no solution"});
    double* rates = stages_[Stage].data();
    for (const Slot slot : std::span(program.results).first(system_.states)) {
      for (int lane = 0; lane < lane_count; lane += quad, rates += quad) {
        store(load(registers + slot * lane_count + lane), rates);
      }
    }
  }

  SENSIM_VECTORISED void try_step() {
    const double stop = settings_.stop;
    for (int lane = 0; lane < lane_count; lane += quad) {
      const Quad now = load(&time_[lane]);
      const Quad corner = load(&gates_.next_corners()[lane]);
      const Quad allowed = lesser(load(&gates_.longest_steps()[lane]), settings_.longest_step());
      const Quad reached =
          lesser(now + lesser(load(&wanted_[lane]), allowed), corner > now + least_step_ ? corner : stop);
      const Quad end = reached > stop - least_step_ ? stop : reached;
      store(end, &end_[lane]);
      store(end - now, &step_[lane]);
    }
    take_stage<1>();
    take_stage<2>();
    take_stage<3>();
    take_stage<4>();
    take_stage<5>();
    take_stage<6>();
    tolerances_->weigh(states_, weights_);
    for (int lane = 0; lane < lane_count; lane += quad) judge(lane);
  }

  void judge(int lane) {
    constexpr double hopeless = 1e10;
    const Quad step = load(&step_[lane]);
    Quad worst = Quad() + 1e-10;
    for (std::size_t i = lane; i < size_; i += lane_count) {
      const Quad weighted = size_of(step * sum_of(dormand_prince::error_weights, i) * load(&weights_[i]));
      worst = greater(worst, weighted < hopeless ? weighted : hopeless);
    }
    const auto is_sound = worst <= 1;
    const Quad factor = safety * rough_exp2(-0.2 * rough_log2(worst));
    const Quad most = greater(load(&wanted_[lane]), load(&taken_[lane]) != 0 ? 5 * step : step);
    const Quad tried = step > 0 ? Quad() + 1 : 0;
    const Quad taken = is_sound ? tried : 0;
    store(lesser(step * greater(factor, 0.1), most), &wanted_[lane]);
    store(taken, &taken_[lane]);
    store(load(&steps_[lane]) + taken, &steps_[lane]);
    store(load(&tries_[lane]) + tried, &tries_[lane]);
  }

  void note_rows() {
    for (int lane = 0; lane < lane_count; ++lane) {
      if (next_row_time_[lane] > end_[lane] || taken_[lane] == 0) continue;
      const double step = step_[lane];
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
      next_row_time_[lane] = row < row_times_.size() ? row_times_[row] : unbounded;
    }
  }

  // Leaves each lane's latest point in the evaluator, and returns the shortest step that one of them wants next.
  SENSIM_VECTORISED double advance() {
    double* registers = evaluator_.registers.values.data();
    Quad shortest = Quad() + settings_.longest_step();
    for (int lane = 0; lane < lane_count; lane += quad) {
      const auto is_taken = load(&taken_[lane]) != 0;
      const auto keep = [&](const double* reached, double* kept) {
        const Quad latest = is_taken ? load(reached) : load(kept);
        store(latest, kept);
        return latest;
      };
      for (std::size_t i = lane; i < size_; i += lane_count) {
        store(keep(registers + i, &states_[i]), registers + i);
        keep(&stages_.back()[i], &stages_[0][i]);
      }
      const Quad now = keep(&end_[lane], &time_[lane]);
      store(now, registers + system_.layout.time * lane_count + lane);
      shortest = now < settings_.stop ? lesser(shortest, load(&wanted_[lane])) : shortest;
    }
    return std::min({shortest[0], shortest[1], shortest[2], shortest[3]});
  }

  // The last two stages are at one time, so their difference shows the fastest rate.
  bool is_stiff() {
    PerLane response{};
    PerLane cause{};
    for (std::size_t i = 0; i < size_; i += quad) {
      const Quad change = load(&weights_[i]) * (load(&stages_[6][i]) - load(&stages_[5][i]));
      const Quad offset = load(&weights_[i]) * sum_of(dormand_prince::last_stage_offset, i);
      store(load(&response[i % lane_count]) + change * change, &response[i % lane_count]);
      store(load(&cause[i % lane_count]) + offset * offset, &cause[i % lane_count]);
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
    settings_.interruption.check();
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
  double least_step_;
  Evaluator evaluator_;
  StepLimiter gates_;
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
  PerLane step_{};    // on trial
  PerLane end_{};     // of that step
  PerLane taken_{};   // 1 if that step is accepted
  PerLane wanted_{};  // the next step, as far as its error goes

  PerLane steps_{};
  PerLane tries_{};
  PerLane stiff_signs_{};
  PerLane mark_{};  // the time at the last check of the pace
  PerLane next_row_time_{};
  std::array<std::size_t, lane_count> next_row_{};
};

}  // namespace

bool suits_ensemble(const System& system, const RunSettings& settings) {
  return !system.end_of_step.results.empty() && settings.method == Method::automatic && settings.period == 0;
}

bool simulate_ensemble(const std::shared_ptr<const System>& system, const RunSettings& settings,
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
