// Judges whether a run has come to repeat itself from one period to the next.
#pragma once

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// The outputs must repeat. So must the states and the values that events hold, unless they gain the same in every
/// cycle, as a phase or a counter does.
class PeriodicSteadyState {
 public:
  /// The evaluator is at the start of the first cycle.
  PeriodicSteadyState(Evaluator& evaluator, const RunSettings& settings);

  void note_step();
  /// At the end of each cycle. Throws `RunError` once it is plain that the answer will never be yes.
  bool repeat();

 private:
  std::vector<double> present_values();
  double longest_memory();
  [[noreturn]] void give_up(std::size_t worst, double change);

  Evaluator& evaluator_;
  const RunSettings& settings_;
  // Each by lane, for the outputs, the states and the held variables.
  std::vector<double> last_;
  std::vector<double> gains_;  // in the last cycle
  std::vector<double> sizes_;
  std::vector<double> changes_;  // the largest in each cycle, against its size
  std::size_t best_ = 0;         // the cycle with the least of those
};

}  // namespace sensim
