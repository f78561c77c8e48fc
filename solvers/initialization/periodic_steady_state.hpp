// Detects when a run has reached its periodic steady state, by comparing the ends of successive periods.
#pragma once

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// The outputs must repeat. So must the states and the discrete variables, unless they increase by the same amount
/// in every cycle, as a phase or a counter does.
class PeriodicSteadyState {
 public:
  /// The evaluator is at the start of the first cycle.
  PeriodicSteadyState(Evaluator& evaluator, const RunSettings& settings);

  /// Call after each step, to track the size of each value.
  void note_step();
  /// Call at the end of each cycle. Throws `RunError` once it is clear that the run will not converge.
  bool has_converged();

 private:
  std::vector<double> present_values();
  double total_delay();
  [[noreturn]] void give_up(std::size_t worst, double change);

  Evaluator& evaluator_;
  const RunSettings& settings_;
  // These hold the outputs, the states and the discrete variables, each with all its lanes.
  std::vector<double> last_;
  std::vector<double> increments_;  // over the last cycle
  std::vector<double> sizes_;
  std::vector<double> changes_;  // the largest relative change in each cycle
  std::size_t best_ = 0;         // the cycle with the least of those
};

}  // namespace sensim
