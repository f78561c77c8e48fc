// Keeps the history of each delay in a run, and limits the step size so that the histories are accurate. It serves
// one lane, and times are in seconds.
#pragma once

#include <vector>

#include "solvers/events/history.hpp"
#include "solvers/integrators/stepper.hpp"

namespace sensim {

class Delays {
 public:
  /// Installs the histories in the evaluator, which must not be run once this object is gone.
  Delays(Evaluator& evaluator, const RunSettings& settings);
  Delays(const Delays&) = delete;
  Delays& operator=(const Delays&) = delete;

  bool empty() const { return histories_.empty(); }
  /// The absolute error that one delay's history may have.
  double tolerance(std::size_t delay) const { return settings_.rtol * sizes_[delay]; }
  /// Updates the size to which that tolerance is relative, from a value of the delay's input.
  void note_size(std::size_t delay, double value);
  History& history(std::size_t delay) { return histories_[delay]; }

  /// Records the inputs at the start or after an event. Throws `RunError` if a delay time is negative.
  void resume();
  double longest_step() const { return longest_step_; }
  /// Checks the last step, which has extrapolated the history if it was longer than a delay. Returns false if that
  /// was too inaccurate; `longest_step` is then shorter, and the step must be taken again.
  bool accept_step(Stepper& stepper);

 private:
  std::vector<double> times();
  double input(std::size_t delay) const;

  Evaluator& evaluator_;
  const RunSettings& settings_;
  std::vector<History> histories_;
  std::vector<double> sizes_;  // the recent size of each input
  std::vector<double> peaks_;
  double longest_step_ = unbounded;
};

}  // namespace sensim
