// Keeps the histories of a run's delays, and the steps short enough for them.
#pragma once

#include <vector>

#include "solvers/events/history.hpp"
#include "solvers/integrators/stepper.hpp"

namespace sensim {

class Delays {
 public:
  /// Lets the evaluator read the histories.
  Delays(Evaluator& evaluator, const RunSettings& settings);
  Delays(const Delays&) = delete;
  Delays& operator=(const Delays&) = delete;

  bool empty() const { return histories_.empty(); }
  /// The error that one delay's history may have.
  double tolerance(std::size_t delay) const { return settings_.rtol * sizes_[delay]; }
  void note_size(std::size_t delay, double value);
  History& history(std::size_t delay) { return histories_[delay]; }

  /// Notes the inputs after an instant.
  void resume();
  double longest_step() const { return longest_step_; }
  /// A step longer than a delay has read a continuation of the history. False if that was not good enough, in which
  /// case `longest_step` is now shorter.
  bool accept_step(Stepper& stepper);

 private:
  std::vector<double> times();
  double input(std::size_t delay) const;

  Evaluator& evaluator_;
  const RunSettings& settings_;
  std::vector<History> histories_;
  std::vector<double> sizes_;  // recent ones, as for the states
  std::vector<double> peaks_;
  double longest_step_ = unbounded;
};

}  // namespace sensim
