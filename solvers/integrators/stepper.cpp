#include "solvers/integrators/stepper.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr double machine_epsilon = std::numeric_limits<double>::epsilon();

}  // namespace

Stepper::Stepper(Evaluator& evaluator, const RunSettings& settings, Statistics& statistics)
    : evaluator_(evaluator),
      settings_(settings),
      statistics_(statistics),
      tolerances_(evaluator, settings.rtol),
      choice_(evaluator.system(), settings,
              suits_radau(evaluator.system(), evaluator.lanes()) ? Method::radau : Method::cvode,
              evaluator.lanes()),
      method_(choice_.method()),
      checkpoint_(evaluator.time()) {
  restart();
}

Integrator& Stepper::integrator() {
  std::unique_ptr<Integrator>& made = integrators_[static_cast<std::size_t>(method_)];
  constexpr std::array<decltype(&make_ida), method_names.size()> makers{nullptr,  make_explicit_pair, make_cvode,
                                                                        make_ida, make_radau,         make_sdirk};
  if (!made) made = makers[static_cast<std::size_t>(method_)](evaluator_, tolerances_);
  return *made;
}

void Stepper::restart() {
  // A crossing at the very start of a step may be only a ripple of its interpolant, caused by a kink further on.
  // The next step is then made shorter.
  constexpr double early_share = 0.01;
  crossed_early_ = evaluator_.time() - start_time_ < early_share * (end_time_ - start_time_);
  if (crossed_early_) usual_step_ /= 4;
  start_time_ = end_time_ = evaluator_.time();
  end_.assign(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  tolerances_.follow(0);
  constexpr std::size_t many_events = 16;
  constexpr std::size_t most_steps_between = 1000;  // of events that count as frequent
  if (++restarts_ == many_events && statistics_.steps < most_steps_between * statistics_.events &&
      suits_radau(evaluator_.system(), evaluator_.lanes(), true)) {
    choice_.prefer_radau();
    use(choice_.method());
  }
  needs_restart_ = true;
}

void Stepper::reject_step() {
  end_time_ = start_time_;
  end_ = start_;
  needs_restart_ = true;
}

void Stepper::move_to(double time) {
  if (time >= end_time_ || took_euler_step_) return evaluator_.set_point(time, end_);
  if (time <= start_time_) return evaluator_.set_point(time, start_);
  // Interpolating overwrites the states alone, and the loops are best solved from the nearer end.
  if (!evaluator_.system().loops.empty()) {
    evaluator_.set_point(time, time - start_time_ < end_time_ - time ? start_ : end_);
  }
  integrator().interpolate(time);
}

void Stepper::step(double stop, double longest) {
  if (!needs_restart_ && vanishing_steps_ == 0) {
    use(choice_.next(
        end_time_, [this] { return integrator().stiffness(); }, [this] { return fastest_rate(); }));
  }
  start_time_ = end_time_;
  start_ = end_;
  // SUNDIALS refuses a step that is close to the resolution of time, so forward Euler takes it.
  constexpr int fewest_epsilons = 400;
  took_euler_step_ = stop - start_time_ <= fewest_epsilons * machine_epsilon * std::abs(start_time_);
  if (took_euler_step_) return euler_step(stop);

  // A loop is solved from its last solution, so the step grows slowly enough for that to stay near the same root.
  if (std::ranges::any_of(evaluator_.system().loops, &Loop::many_roots) && usual_step_ > 0) {
    longest = std::min(longest, 2 * usual_step_);
  }
  constexpr double lenient_share = 1e-7;  // of the run: a step this short may pass to another root or branch
  evaluator_.strict_after = start_time_ + lenient_share * (settings_.stop - settings_.start);
  while (!attempt(stop, longest)) {
    const std::optional<Method> other = choice_.after_failure(start_time_);
    // If lanes fail they are run again singly, so that those without trouble keep their method.
    if (!other || (evaluator_.lanes() > 1 && *other != method_)) give_up();
    use(*other);
    failed_ = true;
  }
  failed_ = false;
  evaluator_.strict_after = unbounded;
  statistics_.count_steps(method_, 1);
  end_time_ = evaluator_.time();
  std::ranges::copy(evaluator_.unknowns(), end_.begin());
  const double step = end_time_ - start_time_;
  if (step > 0 && (end_time_ < stop || usual_step_ < step)) usual_step_ = step;
  if (!statistics_.own_steps.empty()) count_own_steps();
  choice_.note_step(usual_step_);
  tolerances_.follow(usual_step_);
}

std::vector<double> Stepper::weighted_errors() {
  std::vector<double> errors = integrator().errors();
  std::vector<double> weights(errors.size());
  tolerances_.weigh(std::span(start_).first(errors.size()), weights);
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = std::abs(errors[i] * weights[i]);
  return errors;
}

// Estimates how many steps each lane would need alone. The local error grows with about the fourth or fifth power
// of the step.
void Stepper::count_own_steps() {
  const std::vector<double> errors = weighted_errors();
  const std::size_t lanes = evaluator_.lanes();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    double worst = 0;
    for (std::size_t i = lane; i < errors.size(); i += lanes) worst = std::max(worst, errors[i]);
    statistics_.own_steps[lane] += std::sqrt(std::sqrt(worst));
  }
}

void Stepper::euler_step(double stop) {
  evaluator_.set_point(start_time_, start_);
  std::vector<double> rates(evaluator_.states().size());
  if (!evaluator_.evaluate(evaluator_.system().rates, rates)) throw_fault(evaluator_);
  for (std::size_t i = 0; i < rates.size(); ++i) end_[i] += (stop - start_time_) * rates[i];
  evaluator_.set_point(end_time_ = stop, end_);
  needs_restart_ = true;
}

double Stepper::first_step(double room, double longest) {
  // The explicit pair leaves a ripple in the fastest modes, which only a long step damps.
  const bool is_radau = method_ == Method::radau;
  constexpr int radau_growth = 20;
  constexpr double first_step_share = 1e-3;  // of the longest step, where no step has been taken yet
  room = std::min(room, usual_step_ > 0 ? (is_radau && !crossed_early_ ? radau_growth : 1) * usual_step_
                                        : first_step_share * longest);
  // The step must be resolvable in time, but after a failure it must not leap over what the last method could not
  // pass.
  constexpr int fewest_epsilons = 100;
  const double least = failed_ ? 0 : fewest_epsilons * machine_epsilon * std::abs(start_time_);
  if (method_ == Method::explicit_pair || method_ == Method::sdirk || is_radau) return std::max(room, least);
  // The BDF methods start at first order. They undo a rejected step by subtraction, so one that is far too long
  // would destroy the digits of the states.
  constexpr double first_order_share = 1e-3;
  double step = std::max(first_order_share * room, least);
  std::vector<double> rates(evaluator_.states().size());
  std::vector<double> weights(rates.size());
  tolerances_.weigh(evaluator_.states(), weights);
  evaluator_.evaluate(evaluator_.system().rates, rates);
  for (std::size_t i = 0; i < rates.size(); ++i) {
    step = std::min(step, 1 / (settings_.rtol * std::abs(rates[i] * weights[i])));
  }
  return step;
}

bool Stepper::attempt(double stop, double longest) {
  // SUNDIALS has already chosen this step under the previous limit, and only a stop time can still shorten it.
  constexpr double much_tighter = 0.9;      // a smaller change of the limit is not worth a stop time
  constexpr double room_before_stop = 1.1;  // in steps, so that no very short one is left over
  constexpr double fewest_epsilons = 1e4;   // keeps the stop time well above the resolution of time
  const bool is_tighter = longest < much_tighter * std::exchange(last_longest_, longest);
  if (is_tighter && start_time_ + room_before_stop * longest < stop &&
      longest > fewest_epsilons * machine_epsilon * std::abs(start_time_)) {
    stop = start_time_ + longest;
  }
  while (true) {
    evaluator_.set_point(start_time_, start_);
    if (needs_restart_) {
      integrator().restart(first_step(std::min(longest, stop - start_time_), longest));
      vanishing_steps_ = 0;
    }
    needs_restart_ = true;
    if (!integrator().step(stop, longest) || has_stalled()) return false;
    const std::size_t controlled = method_ == Method::ida ? start_.size() : evaluator_.states().size();
    const double step = evaluator_.time() - start_time_;
    if (!tolerances_.any_left_zero(controlled, step)) break;
    const double strict_after = std::exchange(evaluator_.strict_after, unbounded);
    tolerances_.scale_from_trial_step(start_, start_time_);
    evaluator_.strict_after = strict_after;
  }
  needs_restart_ = false;
  return true;
}

// Returns true if time has stopped advancing, so that another method should be tried. Throws `RunError` if it
// advances too slowly for the run ever to finish.
bool Stepper::has_stalled() {
  const double time = evaluator_.time();
  constexpr int vanishing_epsilons = 4;     // such a step changes only the last bits of the time
  constexpr int most_vanishing_steps = 30;  // in a row; a few are allowed, as the step may recover
  vanishing_steps_ =
      time - start_time_ <= vanishing_epsilons * machine_epsilon * std::abs(time) ? vanishing_steps_ + 1 : 0;
  if (vanishing_steps_ > most_vanishing_steps) return true;
  const int steps_per_checkpoint = method_ == Method::sdirk ? 10'000 : 100'000;  // about the same work
  longest_step_ = std::max(longest_step_, time - start_time_);
  if (++steps_since_checkpoint_ < steps_per_checkpoint) return false;
  const int steps = std::exchange(steps_since_checkpoint_, 0);
  const double mean_step = (time - std::exchange(checkpoint_, time)) / steps;
  const double steps_left = (settings_.stop - time) / mean_step;
  // Steps that have collapsed are chattering on a discontinuity. That is more certain if many are rejected, which
  // shows in the evaluations per step. The limits are empirical: they trade the time spent on a hopeless run
  // against stopping one that would finish.
  constexpr int usual_explicit_work = 8;  // evaluations in a step; one without rejections takes 6 or 7
  constexpr int usual_implicit_work = 4;
  constexpr int usual_sdirk_work = 30;
  constexpr double most_steps_if_rejecting = 2e6;
  constexpr double collapse_if_rejecting = 1e-4;  // of the mean step to the longest
  constexpr double most_steps_otherwise = 3e7;
  constexpr double collapse_otherwise = 2e-6;
  constexpr double most_steps_ever = 1e10;
  const std::size_t work =
      evaluator_.evaluations - std::exchange(evaluations_at_checkpoint_, evaluator_.evaluations);
  const bool rejects_often = work > static_cast<std::size_t>(steps) *
                                        (method_ == Method::explicit_pair
                                             ? usual_explicit_work
                                             : (method_ == Method::sdirk ? usual_sdirk_work : usual_implicit_work));
  const bool collapsed =
      rejects_often ? steps_left > most_steps_if_rejecting && mean_step < collapse_if_rejecting * longest_step_
                    : steps_left > most_steps_otherwise && mean_step < collapse_otherwise * longest_step_;
  if (steps_left > most_steps_ever || collapsed) give_up();
  return false;
}

void Stepper::use(Method method) {
  if (method == method_) return;
  method_ = method;
  needs_restart_ = true;
  ++statistics_.method_changes;
}

// The spectral radius of the Jacobian, by power iteration on differences of the rates.
double Stepper::fastest_rate() {
  constexpr int rounds = 8;
  constexpr double least_weight = 1e-100;  // a state with a smaller weight has no error scale yet
  evaluator_.set_point(end_time_, end_);
  const std::span<double> x = evaluator_.states();
  std::vector<double> weights(x.size());
  std::vector<double> base(x.size());
  std::vector<double> moved(x.size());
  std::vector<double> direction(x.size());
  tolerances_.weigh(x, weights);
  if (!evaluator_.evaluate(evaluator_.system().rates, base)) return not_a_number;
  for (std::size_t i = 0; i < x.size(); ++i) {
    direction[i] = weights[i] < least_weight ? 0 : normal_number(0, static_cast<double>(i));
  }
  double growth = 1;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = end_[i] + direction[i] / weights[i];
    if (!evaluator_.evaluate(evaluator_.system().rates, moved)) return not_a_number;
    double norm = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      direction[i] = weights[i] < least_weight ? 0 : (moved[i] - base[i]) * weights[i];
      norm = std::max(norm, std::abs(direction[i]));
    }
    if (norm == 0) return 0;
    for (double& each : direction) each /= norm;
    if (round >= rounds / 2) growth *= std::pow(norm, 2.0 / rounds);
  }
  return growth;
}

void Stepper::give_up() {
  evaluator_.strict_after = unbounded;
  constexpr double nearby_share = 1e-6;  // a fault this near, as a share of the time, is taken for the cause
  const double recent = start_time_ - nearby_share * (start_time_ - settings_.start);
  if (evaluator_.fault && evaluator_.fault->time >= recent) throw_fault(evaluator_);
  const std::vector<double> errors = weighted_errors();
  evaluator_.set_point(start_time_, start_);
  // IDA does not say why it is stuck. If a loop is the cause, it has no solution a little later.
  evaluator_.set_time(start_time_ + nearby_share * (settings_.stop - settings_.start));
  if (!evaluator_.run(evaluator_.system().rates)) throw_fault(evaluator_);
  evaluator_.set_point(start_time_, start_);
  throw_stalled(evaluator_, errors, settings_.method);
}

}  // namespace sensim
