// Ends a run whose solution is unstable in such a way that it needs ever shorter steps, as a rotor does that spins
// ever faster. Its cost grows exponentially with time, so it would reach neither its stop nor an overflow.
#pragma once

#include <bitset>
#include <cstddef>
#include <vector>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// The run is divided into windows, each of which doubles the number of its steps. At a steady pace each window
/// lasts twice as long as the one before, whereas in a runaway they last equally long, and a state grows in every
/// one. Only steps are counted, so the verdict does not depend on the machine or its load.
class RunawayGuard {
 public:
  /// Both arguments must outlive the guard.
  RunawayGuard(const Evaluator& evaluator, const RunSettings& settings)
      : evaluator_(evaluator), settings_(settings) {}

  /// Call it with the end of each step in the evaluator. Throws `RunError` if a runaway puts the time `target` out
  /// of reach. Lanes give up sooner than a single run, so that one of them does not hold up the others for long.
  void note_step(double target) {
    if (++steps_ >= next_look_) look(target);
  }

 private:
  struct Growth {
    double peak = 0;  // of a state's magnitude, in the present window
    double last_peak = 0;
    int windows = 0;  // in a row, in which it has grown
  };

  static constexpr std::size_t first_window = 1024;  // in steps; shorter runs are not looked at

  void look(double target);
  void end_window(double target);
  bool is_out_of_reach(double target, double length) const;

  const Evaluator& evaluator_;
  const RunSettings& settings_;
  std::size_t steps_ = 0;
  std::size_t next_look_ = first_window;
  std::size_t window_end_ = first_window;  // in steps
  double window_start_ = settings_.start;
  double last_length_ = 0;
  // Which of the latest windows were hardly longer than the one before. A change of method may spoil one or two.
  std::bitset<6> slowing_;
  std::vector<Growth> growth_;  // by state, then by lane
};

}  // namespace sensim
