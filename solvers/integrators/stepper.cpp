#include "solvers/integrators/stepper.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

}  // namespace

Stepper::Stepper(Evaluator& evaluator, const RunSettings& settings, Statistics& statistics)
    : evaluator_(evaluator),
      settings_(settings),
      statistics_(statistics),
      tolerances_(evaluator, settings.rtol),
      choice_(evaluator.system(), settings,
              suits_radau(evaluator.system(), evaluator.lanes()) ? Method::radau : Method::cvode),
      method_(choice_.method()),
      mark_(evaluator.time()) {
  restart();
}

Integrator& Stepper::integrator() {
  std::unique_ptr<Integrator>& made = integrators_[static_cast<std::size_t>(method_)];
  constexpr std::array<decltype(&make_ida), method_names.size()> makers{nullptr, make_explicit_pair, make_cvode,
                                                                        make_ida, make_radau};
  if (!made) made = makers[static_cast<std::size_t>(method_)](evaluator_, tolerances_);
  return *made;
}

void Stepper::restart() {
  // A crossing at the very start of a step may be no more than a ripple of its interpolant, from a kink further on.
  if (evaluator_.time() - start_time_ < 0.01 * (end_time_ - start_time_)) usual_step_ /= 4;
  start_time_ = end_time_ = evaluator_.time();
  end_.assign(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  tolerances_.follow(0);
  fresh_ = true;
}

void Stepper::take_back() {
  end_time_ = start_time_;
  end_ = start_;
  fresh_ = true;
}

void Stepper::move_to(double time) {
  if (time >= end_time_ || hopped_) return evaluator_.set_point(time, end_);
  if (time <= start_time_) return evaluator_.set_point(time, start_);
  // Interpolating overwrites the states alone, and the loops are best solved from the nearer end.
  if (!evaluator_.system().loops.empty()) {
    evaluator_.set_point(time, time - start_time_ < end_time_ - time ? start_ : end_);
  }
  integrator().interpolate(time);
}

void Stepper::step(double stop, double longest) {
  if (!fresh_ && vanishing_steps_ == 0) {
    use(choice_.next(
        end_time_, [this] { return integrator().stiffness(); }, [this] { return fastest_rate(); }));
  }
  start_time_ = end_time_;
  start_ = end_;
  // SUNDIALS refuses a step of a few roundings.
  hopped_ = stop - start_time_ <= 400 * epsilon * std::abs(start_time_);
  if (hopped_) return hop(stop);

  // A loop is solved from its last solution, which must not suddenly lie a whole root away.
  if (std::ranges::any_of(evaluator_.system().loops, &Loop::many_roots) && usual_step_ > 0) {
    longest = std::min(longest, 2 * usual_step_);
  }
  evaluator_.wary_after = start_time_ + 1e-7 * (settings_.stop - settings_.start);
  while (!attempt(stop, longest)) {
    const std::optional<Method> other = choice_.after_failure(start_time_);
    // Lanes that fail are run again singly, which spares the sound ones.
    if (!other || (evaluator_.lanes() > 1 && *other != method_)) give_up();
    use(*other);
    failed_ = true;
  }
  failed_ = false;
  evaluator_.wary_after = unbounded;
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

// An error goes with about the fourth or fifth power of the step.
void Stepper::count_own_steps() {
  const std::vector<double> errors = weighted_errors();
  const std::size_t lanes = evaluator_.lanes();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    double worst = 0;
    for (std::size_t i = lane; i < errors.size(); i += lanes) worst = std::max(worst, errors[i]);
    statistics_.own_steps[lane] += std::sqrt(std::sqrt(worst));
  }
}

void Stepper::hop(double stop) {
  evaluator_.set_point(start_time_, start_);
  std::vector<double> rates(evaluator_.states().size());
  if (!evaluator_.evaluate(evaluator_.system().rates, rates)) throw_fault(evaluator_);
  for (std::size_t i = 0; i < rates.size(); ++i) end_[i] += (stop - start_time_) * rates[i];
  evaluator_.set_point(end_time_ = stop, end_);
  fresh_ = true;
}

double Stepper::first_step(double room, double longest) {
  // The explicit pair leaves a ripple in the fastest modes, which only a long step damps.
  const bool is_radau = method_ == Method::radau;
  room = std::min(room, usual_step_ > 0 ? (is_radau ? 20 : 1) * usual_step_ : 1e-3 * longest);
  // After a failure it must not leap over what the last method could not pass.
  const double least = failed_ ? 0 : 100 * epsilon * std::abs(start_time_);
  if (method_ == Method::explicit_pair || is_radau) return std::max(room, least);
  // The backward formulas start at first order. They undo a rejected step by subtraction, so one that is far too
  // long would wipe out the states.
  double step = std::max(1e-3 * room, least);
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
  // SUNDIALS has chosen this step already, under the last limit. Only a stop time can still shorten it.
  const bool is_tighter = longest < 0.9 * std::exchange(last_longest_, longest);
  if (is_tighter && start_time_ + 1.1 * longest < stop && longest > 1e4 * epsilon * std::abs(start_time_)) {
    stop = start_time_ + longest;
  }
  while (true) {
    evaluator_.set_point(start_time_, start_);
    if (fresh_) {
      integrator().restart(first_step(std::min(longest, stop - start_time_), longest));
      vanishing_steps_ = 0;
    }
    fresh_ = true;
    if (!integrator().step(stop, longest) || crawls()) return false;
    const std::size_t controlled = method_ == Method::ida ? start_.size() : evaluator_.states().size();
    const double step = evaluator_.time() - start_time_;
    if (!tolerances_.any_woke(controlled, step)) break;
    const double wary_after = std::exchange(evaluator_.wary_after, unbounded);
    tolerances_.size_woken(start_, start_time_);
    evaluator_.wary_after = wary_after;
  }
  fresh_ = false;
  return true;
}

bool Stepper::crawls() {
  const double time = evaluator_.time();
  vanishing_steps_ = time - start_time_ <= 4 * epsilon * std::abs(time) ? vanishing_steps_ + 1 : 0;
  if (vanishing_steps_ > 30) return true;
  constexpr int steps_per_mark = 100'000;
  longest_step_ = std::max(longest_step_, time - start_time_);
  if (++steps_since_mark_ < steps_per_mark) return false;
  steps_since_mark_ = 0;
  const double pace = (time - std::exchange(mark_, time)) / steps_per_mark;
  const double steps_left = (settings_.stop - time) / pace;
  // Steps that have collapsed are chattering on a jump, the more surely if many are rejected.
  const std::size_t work = evaluator_.evaluations - std::exchange(evaluations_at_mark_, evaluator_.evaluations);
  const bool struggles = work > std::size_t{steps_per_mark} * (method_ == Method::explicit_pair ? 8 : 4);
  const bool collapsed =
      struggles ? steps_left > 2e6 && pace < 1e-4 * longest_step_ : steps_left > 3e7 && pace < 2e-6 * longest_step_;
  if (steps_left > 1e10 || collapsed) give_up();
  return false;
}

void Stepper::use(Method method) {
  if (method == method_) return;
  method_ = method;
  fresh_ = true;
  ++statistics_.method_changes;
}

// The spectral radius of the Jacobian, by power iteration on differences of the rates.
double Stepper::fastest_rate() {
  constexpr int rounds = 8;
  evaluator_.set_point(end_time_, end_);
  const std::span<double> x = evaluator_.states();
  std::vector<double> weights(x.size());
  std::vector<double> base(x.size());
  std::vector<double> moved(x.size());
  std::vector<double> direction(x.size());
  tolerances_.weigh(x, weights);
  if (!evaluator_.evaluate(evaluator_.system().rates, base)) return not_a_number;
  for (std::size_t i = 0; i < x.size(); ++i) {
    direction[i] = weights[i] < 1e-100 ? 0 : normal_number(0, static_cast<double>(i));
  }
  double growth = 1;
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = end_[i] + direction[i] / weights[i];
    if (!evaluator_.evaluate(evaluator_.system().rates, moved)) return not_a_number;
    double norm = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      direction[i] = weights[i] < 1e-100 ? 0 : (moved[i] - base[i]) * weights[i];
      norm = std::max(norm, std::abs(direction[i]));
    }
    if (norm == 0) return 0;
    for (double& each : direction) each /= norm;
    if (round >= rounds / 2) growth *= std::pow(norm, 2.0 / rounds);
  }
  return growth;
}

void Stepper::give_up() {
  evaluator_.wary_after = unbounded;
  const double recent = start_time_ - 1e-6 * (start_time_ - settings_.start);
  if (evaluator_.fault && evaluator_.fault->time >= recent) throw_fault(evaluator_);
  const std::vector<double> errors = weighted_errors();
  evaluator_.set_point(start_time_, start_);
  // IDA knows only that it is stuck. If a loop is the cause, it has no solution a little later.
  evaluator_.set_time(start_time_ + 1e-6 * (settings_.stop - settings_.start));
  if (!evaluator_.run(evaluator_.system().rates)) throw_fault(evaluator_);
  evaluator_.set_point(start_time_, start_);
  throw_stalled(evaluator_, errors, settings_.method);
}

}  // namespace sensim
