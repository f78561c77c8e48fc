#include "solvers/events/delays.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

constexpr double least_delay_step_share = 1e-9;  // of the run: keeps a delay of zero from stopping it

Delays::Delays(Evaluator& evaluator, const RunSettings& settings) : evaluator_(evaluator), settings_(settings) {
  const std::vector<Delay>& delays = evaluator.system().model.delays;
  histories_.assign(delays.size(), History(settings.start));
  peaks_ = sizes_ = std::vector<double>(delays.size());
  for (std::size_t i = 0; i < delays.size(); ++i) evaluator.registers.curves[delays[i].curve] = &histories_[i];
}

void Delays::note_size(std::size_t delay, double value) {
  peaks_[delay] = std::max(peaks_[delay], std::abs(value));
  // The size follows the signal as that of a state does in `Tolerances`.
  constexpr double decay = 0.98;
  constexpr double least_share = 1e-3;
  sizes_[delay] = std::max({std::abs(value), decay * sizes_[delay], least_share * peaks_[delay]});
}

double Delays::input(std::size_t delay) const {
  return evaluator_.result(evaluator_.system().watched, 2 * evaluator_.system().plan.indicators.size() + delay);
}

std::vector<double> Delays::times() {
  const System& system = evaluator_.system();
  evaluator_.run(system.delay_times);
  std::vector<double> all(histories_.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i] = evaluator_.result(system.delay_times, i);
    if (all[i] >= 0) continue;
    throw_at(evaluator_, system.model.delays[i].origin, fmt::format("the delay is {:.6g} s", all[i]),
             "Keep it from falling below zero.");
  }
  return all;
}

void Delays::resume() {
  if (empty()) return;
  evaluator_.run(evaluator_.system().watched);
  constexpr double least_jump_share = 0.01;  // of the tolerance; a smaller jump starts no new segment
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    note_size(i, input(i));
    histories_[i].resume(evaluator_.time(), input(i), least_jump_share * tolerance(i));
  }
  evaluator_.update_held();
  longest_step_ = std::max(std::ranges::min(times()), least_delay_step_share * (settings_.stop - settings_.start));
}

bool Delays::accept_step(Stepper& stepper) {
  if (empty()) return true;
  const System& system = evaluator_.system();
  const double span = settings_.stop - settings_.start;
  const double step = stepper.end_time() - stepper.start_time();
  const std::vector<double> delays = times();
  double worst = 0;
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    History& history = histories_[i];
    // A delay that varies may reach back any distance.
    if (!system.model.graph.depends(system.model.delays[i].time, reads::changing)) {
      history.forget_before(stepper.start_time() - delays[i]);
    }
    const double latest = stepper.end_time() - delays[i];
    if (latest <= stepper.start_time() + settings_.instant(latest)) continue;
    stepper.move_to(latest);
    evaluator_.run(system.watched);
    const double error = std::abs(history.value(history.last_segment(), latest, 0) - input(i));
    if (error > 0) worst = std::max(worst, error / (tolerance(i) + settings_.rtol * std::abs(input(i))));
  }
  stepper.move_to(stepper.end_time());

  const double shortest = std::max(std::ranges::min(delays), least_delay_step_share * span);
  if (worst > 1 && step > least_delay_step_share * span) {
    longest_step_ = std::max(std::min(shortest, step / 2), step / 4);
    return false;
  }
  // Steps no longer than the delay need no extrapolation, and are cheap enough unless it is very short. Longer ones
  // are controlled by the error of the extrapolated cubic, which grows with the fourth power of the step.
  constexpr double short_delay_share = 1e-3;  // of the run
  const bool extrapolate = shortest < short_delay_share * span;
  longest_step_ =
      extrapolate ? std::max(shortest, step * std::clamp(0.7 * std::pow(worst + 1e-9, -0.25), 0.7, 1.5)) : shortest;
  return true;
}

}  // namespace sensim
