#include "solvers/ensemble/ensemble_integrator.hpp"

#include <bit>
#include <cmath>
#include <utility>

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

constexpr std::size_t most_numbers_kept = 20'000'000;  // bounds the memory for rows, which are buffered to the end
constexpr int attempts_between_checks = 16;
constexpr int attempts_between_progress_checks = 1024;
// A lane looks stiff if its step times its fastest rate is above this. The pair is stable up to 3.3.
constexpr double stability_limit = 2.5;
// The ensemble gives up once a lane has looked stiff this often and still has more than this many steps to go.
constexpr double detections_to_give_up = 4;
constexpr double most_stiff_steps_left = 3000;
constexpr double slow_run_steps = 1e6;  // a lane with more steps than this to go is left to `simulate`
constexpr double safety = 0.85;         // the usual safety factor of step-size control

using Floats = float __attribute__((vector_size(4 * sizeof(float))));
using Integers = std::int32_t __attribute__((vector_size(4 * sizeof(float))));
constexpr int quad = width_of<Quad>;

// Approximates log2 to within 0.09 from the bits of a float. That is enough for step-size control, and needs no
// library call.
Quad rough_log2(Quad x) {
  return __builtin_convertvector(std::bit_cast<Integers>(__builtin_convertvector(x, Floats)), Quad) * 0x1p-23 - 127;
}
Quad rough_exp2(Quad x) {
  return __builtin_convertvector(std::bit_cast<Floats>(__builtin_convertvector((x + 127) * 0x1p23, Integers)),
                                 Quad);
}

class EnsembleIntegrator : private StepSolution {
 public:
  EnsembleIntegrator(Evaluator& its_evaluator, const RunSettings& settings, std::span<const double> times,
                     const StepFollower& follow)
      : StepSolution(its_evaluator),
        system_(its_evaluator.system()),
        settings_(settings),
        row_times_(times),
        follow_(follow),
        size_(static_cast<std::size_t>(system_.states) * lane_count),
        least_step_(16 * settings.instant(settings.stop)),
        limiter_(evaluator, settings.stop - settings.start),
        checks_(evaluator),
        weights_(size_),
        quartics_(size_),
        rows_(size_ * times.size()) {
    stages_.fill(weights_);
    log_.warnings.resize(lane_count);
    from = time_;
    to = reached_;
  }

  bool run() {
    if (!start()) return false;
    for (std::size_t attempt = 1; std::ranges::min(time_) < settings_.stop; ++attempt) {
      try_step();
      if (attempt % attempts_between_checks == 0 && (is_stiff() || is_stuck(attempt))) return false;
      interpolate_rows();
      limiter_.note_steps(accepted_);
      const bool checks_hold = checks_.all_hold();
      if (follow_) show_step();
      const double shortest = advance();
      if (!checks_hold) checks_.check(Checks::Scope::run, log_.warnings);
      if (tolerances_->any_left_zero(size_, shortest)) return false;
      tolerances_->follow(shortest);
    }
    return find_outputs();
  }

  void write_results(const std::function<void(double, std::span<const double>)>& write, RunLog& log) {
    const std::size_t width = system_.model.outputs.size() * lane_count;
    for (std::size_t row = 0; row < row_times_.size(); ++row) {
      write(row_times_[row], std::span(outputs_).subspan(row * width, width));
    }
    log = std::move(log_);
    log.statistics.count_steps(Method::explicit_pair, static_cast<std::size_t>(std::ranges::max(steps_)));
    log.statistics.evaluations = evaluator.evaluations;
    log.statistics.own_steps.assign(attempts_.begin(), attempts_.end());
  }

 private:
  bool start() {
    begin_run(evaluator, settings_, checks_, log_.warnings);
    checks_.check(Checks::Scope::run, log_.warnings);
    if (!evaluator.evaluate(system_.rates, stages_[0])) return false;
    states_.assign(evaluator.states().begin(), evaluator.states().end());
    tolerances_.emplace(evaluator, settings_.rtol).follow(0);
    limiter_.restart();
    evaluator.registers.shares_time = false;
    time_.fill(settings_.start);
    checkpoint_ = time_;
    next_row_time_.fill(row_times_.empty() ? unbounded : row_times_[0]);

    // States that start at zero take their error scale from a trial step, whose length all lanes share.
    constexpr double first_step_share = 1e-3;  // of the longest step, as in `Stepper`
    const double first = first_step_share * std::min(settings_.longest_step(), limiter_.longest_step());
    const std::vector<double> unknowns(evaluator.unknowns().begin(), evaluator.unknowns().end());
    constexpr int most_trial_steps = 20;  // each may move further states off zero
    for (int round = 0; round < most_trial_steps; ++round) {
      proposed_step_.fill(first);
      try_step();
      if (!tolerances_->any_left_zero(size_, first)) break;
      tolerances_->scale_from_trial_step(unknowns, settings_.start);
    }
    proposed_step_.fill(first);
    return true;
  }

  // The weighted sum of the stages' rates, for the four lanes that start at `place`.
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
    double* registers = evaluator.registers.values.data();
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
    ++evaluator.evaluations;
    if (!evaluator.run(program)) throw RunError({{}, "a loop has no solution"});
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
      const Quad corner = load(&limiter_.next_corners()[lane]);
      const Quad allowed = lesser(load(&limiter_.longest_steps()[lane]), settings_.longest_step());
      const Quad reached =
          lesser(now + lesser(load(&proposed_step_[lane]), allowed), corner > now + least_step_ ? corner : stop);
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
    for (int lane = 0; lane < lane_count; lane += quad) control_step(lane);
  }

  // Accepts or rejects the step of the four lanes from `lane` on, and proposes their next step.
  void control_step(int lane) {
    constexpr double error_cap = 1e10;     // also replaces NaN
    constexpr double error_floor = 1e-10;  // keeps the logarithm finite
    constexpr double most_growth = 5;      // of the step, and only after one that was accepted
    constexpr double least_factor = 0.1;   // by which one rejection may shorten the step
    const Quad step = load(&step_[lane]);
    Quad worst = Quad() + error_floor;
    for (std::size_t i = lane; i < size_; i += lane_count) {
      const Quad weighted = size_of(step * sum_of(dormand_prince::error_weights, i) * load(&weights_[i]));
      worst = greater(worst, weighted < error_cap ? weighted : error_cap);
    }
    const auto is_accurate = worst <= 1;
    const Quad factor = safety * rough_exp2(-0.2 * rough_log2(worst));
    const Quad most = greater(load(&proposed_step_[lane]), load(&accepted_[lane]) != 0 ? most_growth * step : step);
    const Quad tried = step > 0 ? Quad() + 1 : 0;
    const Quad taken = is_accurate ? tried : 0;
    store(lesser(step * greater(factor, least_factor), most), &proposed_step_[lane]);
    store(taken, &accepted_[lane]);
    store(load(&steps_[lane]) + taken, &steps_[lane]);
    store(load(&attempts_[lane]) + tried, &attempts_[lane]);
  }

  void interpolate_rows() {
    for (int lane = 0; lane < lane_count; ++lane) {
      if (next_row_time_[lane] > end_[lane] || accepted_[lane] == 0) continue;
      const double step = step_[lane];
      std::size_t& row = next_row_[lane];
      for (; row < row_times_.size() && row_times_[row] <= end_[lane]; ++row) {
        for (std::size_t i = lane; i < size_; i += lane_count) {
          double quartic = 0;
          for (int k = 0; k < stage_count; ++k) quartic += dormand_prince::dense_output_weights[k] * stages_[k][i];
          rows_[row * size_ + i] = dormand_prince::interpolated((row_times_[row] - time_[lane]) / step, states_[i],
                                                                evaluator.registers.values[i], step * stages_[0][i],
                                                                step * stages_.back()[i], step * quartic);
        }
      }
      next_row_time_[lane] = row < row_times_.size() ? row_times_[row] : unbounded;
    }
  }

  // Gives the follower the steps that were accepted, and then puts their ends back in the evaluator.
  SENSIM_VECTORISED void show_step() {
    Quad latest{};
    for (int lane = 0; lane < lane_count; lane += quad) {
      const Quad reached = load(&accepted_[lane]) != 0 ? load(&end_[lane]) : load(&time_[lane]);
      store(reached, &reached_[lane]);
      latest = greater(latest, size_of(reached));
    }
    resolution = settings_.instant(std::max({latest[0], latest[1], latest[2], latest[3]}));
    has_moved_ = false;
    if (!system_.loops.empty()) ends_.assign(evaluator.unknowns().begin(), evaluator.unknowns().end());
    follow_(*this);
    if (has_moved_ || !system_.loops.empty()) std::ranges::copy(ends_, evaluator.unknowns().begin());
  }

  void move_to(std::span<const double> times) override { interpolate(times); }
  void move_to_end() override {
    if (has_moved_) interpolate(to);
  }

  SENSIM_VECTORISED void interpolate(std::span<const double> times) {
    if (!std::exchange(has_moved_, true)) {
      ends_.assign(evaluator.unknowns().begin(), evaluator.unknowns().end());
      for (std::size_t i = 0; i < size_; i += quad) {
        store(sum_of(dormand_prince::dense_output_weights, i), &quartics_[i]);
      }
    }
    double* registers = evaluator.registers.values.data();
    for (int lane = 0; lane < lane_count; lane += quad) {
      const Quad step = load(&step_[lane]);
      const Quad time = load(&times[lane]);
      const Quad share = step > 0 ? (time - load(&time_[lane])) / step : 0;
      store(time, registers + system_.layout.time * lane_count + lane);
      for (std::size_t i = lane; i < size_; i += lane_count) {
        store(dormand_prince::interpolated(share, load(&states_[i]), load(&ends_[i]), step * load(&stages_[0][i]),
                                           step * load(&stages_.back()[i]), step * load(&quartics_[i])),
              registers + i);
      }
    }
  }

  // Leaves each lane's latest accepted point in the evaluator, and returns the shortest proposed step of the
  // unfinished lanes.
  SENSIM_VECTORISED double advance() {
    double* registers = evaluator.registers.values.data();
    Quad shortest = Quad() + settings_.longest_step();
    for (int lane = 0; lane < lane_count; lane += quad) {
      const auto is_taken = load(&accepted_[lane]) != 0;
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
      shortest = now < settings_.stop ? lesser(shortest, load(&proposed_step_[lane])) : shortest;
    }
    return std::min({shortest[0], shortest[1], shortest[2], shortest[3]});
  }

  // The last two stages are at the same time, so the difference of their rates over that of their states estimates
  // the dominant eigenvalue.
  bool is_stiff() {
    PerLane rate_change{};
    PerLane state_change{};
    for (std::size_t i = 0; i < size_; i += quad) {
      const Quad change = load(&weights_[i]) * (load(&stages_[6][i]) - load(&stages_[5][i]));
      const Quad offset = load(&weights_[i]) * sum_of(dormand_prince::last_stage_offset, i);
      store(load(&rate_change[i % lane_count]) + change * change, &rate_change[i % lane_count]);
      store(load(&state_change[i % lane_count]) + offset * offset, &state_change[i % lane_count]);
    }
    bool stiff = false;
    for (int lane = 0; lane < lane_count; ++lane) {
      const bool at_stability_limit = rate_change[lane] > stability_limit * stability_limit * state_change[lane];
      stiff_detections_[lane] = std::max(stiff_detections_[lane] + (at_stability_limit ? 1 : -1), 0.0);
      stiff = stiff || (stiff_detections_[lane] >= detections_to_give_up &&
                        settings_.stop - time_[lane] > most_stiff_steps_left * proposed_step_[lane]);
    }
    return stiff;
  }

  // Whether a lane's step has shrunk to the resolution of time, or its progress is too slow to finish.
  bool is_stuck(std::size_t attempt) {
    settings_.interruption.check();
    for (int lane = 0; lane < lane_count; ++lane) {
      const double left = settings_.stop - time_[lane];
      if (left > 0 && !(proposed_step_[lane] > 16 * settings_.instant(time_[lane]))) return true;
      if (attempt % attempts_between_progress_checks != 0) continue;
      if (left > slow_run_steps * (time_[lane] - checkpoint_[lane]) / attempts_between_progress_checks) return true;
      checkpoint_[lane] = time_[lane];
    }
    return false;
  }

  bool find_outputs() {
    evaluator.registers.shares_time = true;
    const std::size_t width = system_.model.outputs.size() * lane_count;
    outputs_.resize(width * row_times_.size());
    for (std::size_t row = 0; row < row_times_.size(); ++row) {
      evaluator.set_point(row_times_[row], std::span(rows_).subspan(row * size_, size_));
      if (!evaluator.run(system_.outputs) ||
          !evaluator.collect(system_.outputs, std::span(outputs_).subspan(row * width, width))) {
        return false;
      }
    }
    return true;
  }

  const System& system_;
  const RunSettings& settings_;
  std::span<const double> row_times_;
  const StepFollower& follow_;
  std::size_t size_;  // the number of states times the number of lanes
  double least_step_;
  StepLimiter limiter_;
  Checks checks_;
  std::optional<Tolerances> tolerances_;
  RunLog log_;

  // These are indexed by state, then by lane.
  Numbers states_;
  Numbers weights_;
  Numbers quartics_;  // the highest term of the dense output, divided by the step
  Numbers ends_;      // the unknowns at the end of the step, while a follower moves along it
  bool has_moved_ = false;
  std::array<Numbers, stage_count> stages_;
  std::vector<double> rows_;  // the states at the row times, by row, state and lane
  std::vector<double> outputs_;

  PerLane time_{};
  PerLane step_{};           // the length of the step being tried
  PerLane end_{};            // the time at which that step ends
  PerLane reached_{};        // that time if the step is accepted, and otherwise its start
  PerLane accepted_{};       // 1 if that step is accepted
  PerLane proposed_step_{};  // the next step, as error control proposes it

  PerLane steps_{};
  PerLane attempts_{};
  PerLane stiff_detections_{};
  PerLane checkpoint_{};  // the time at the last check of progress
  PerLane next_row_time_{};
  std::array<std::size_t, lane_count> next_row_{};
};

}  // namespace

bool suits_ensemble(const System& system, const RunSettings& settings) {
  return !system.end_of_step.results.empty() && settings.method == Method::automatic && settings.period == 0;
}

bool simulate_ensemble(const std::shared_ptr<const System>& system, const RunSettings& settings,
                       std::span<const double> tunables, std::span<const double> times,
                       const std::function<void(double, std::span<const double>)>& write, RunLog& log,
                       const StepFollower& follow) {
  if (times.size() * (system->states + system->model.outputs.size()) * lane_count > most_numbers_kept) return false;
  Evaluator evaluator(system, tunables, lane_count, settings.rtol);
  EnsembleIntegrator lanes(evaluator, settings, times, follow);
  try {
    if (!lanes.run()) return false;
  } catch (const RunError&) {
    return false;
  }
  lanes.write_results(write, log);
  return true;
}

}  // namespace sensim
