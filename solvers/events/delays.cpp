#include "solvers/events/delays.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

Delays::Delays(Evaluator& evaluator, const RunSettings& settings) : evaluator_(evaluator), settings_(settings) {
  const std::vector<Delay>& delays = evaluator.system().model.delays;
  histories_.assign(delays.size(), History(settings.start));
  peaks_ = sizes_ = std::vector<double>(delays.size());
  for (std::size_t i = 0; i < delays.size(); ++i) evaluator.registers.curves[delays[i].curve] = &histories_[i];
}

void Delays::note_size(std::size_t delay, double value) {
  peaks_[delay] = std::max(peaks_[delay], std::abs(value));
  sizes_[delay] = std::max({std::abs(value), 0.98 * sizes_[delay], 1e-3 * peaks_[delay]});
}

double Delays::input(std::size_t delay) const {
  return evaluator_.result(evaluator_.system().watched, 2 * evaluator_.system().plan.margins.size() + delay);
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
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    note_size(i, input(i));
    histories_[i].resume(evaluator_.time(), input(i), 0.01 * tolerance(i));
  }
  evaluator_.update_held();
  longest_step_ = std::max(std::ranges::min(times()), 1e-9 * (settings_.stop - settings_.start));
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

  const double shortest = std::max(std::ranges::min(delays), 1e-9 * span);
  if (worst > 1 && step > 1e-9 * span) {
    longest_step_ = std::max(std::min(shortest, step / 2), step / 4);
    return false;
  }
  // Steps of one delay are exact, and cheap enough unless it is very short.
  const bool venture = shortest < 1e-3 * span;
  longest_step_ =
      venture ? std::max(shortest, step * std::clamp(0.7 * std::pow(worst + 1e-9, -0.25), 0.7, 1.5)) : shortest;
  return true;
}

}  // namespace sensim
