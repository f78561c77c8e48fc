// Solves one algebraic loop in place, by damped Newton iteration from its last solution.
#pragma once

#include <vector>

#include "solvers/linear_system.hpp"
#include "solvers/registers.hpp"

namespace sensim {

class LoopSolver {
 public:
  LoopSolver(const Loop& loop, Registers& registers, double tolerance);

  /// On failure the unknowns are as they were. `search` allows a hunt for a root far from them, which is right at
  /// the start and at events; within a step, a shorter step is the cure.
  bool solve(bool search);
  /// Whether the last failure was at a singular Jacobian.
  bool was_singular() const { return singular_; }
  /// Extends `trace_magnitudes` through the loop.
  void trace_magnitudes(int lane, std::span<double> magnitudes);

 private:
  enum class State : std::uint8_t { iterating, solved, failed };
  struct Lane {
    LinearSystem factors;
    State state = State::solved;
    double norm = 0;
    double damping = 0;  // of the step on trial, or 0
    int iterations = 0;
    std::vector<double> start;
    std::vector<double> base;
    std::vector<double> step;
    std::vector<double> scales;  // the largest that each unknown has been
  };

  double& unknown(int i, int lane) { return registers_.at(loop_.first + i, lane); }
  double residual(int i, int lane) const { return registers_.at(loop_.iteration.results[i], lane); }
  bool factor(int lane);
  void iterate();
  void begin_step(int lane);
  void judge_step(int lane);
  double correction(int lane, std::vector<double>& step);
  void finish(int lane, const std::vector<double>& step);
  bool at_rounding_level(int lane);
  bool try_from_here(int lane);
  bool bracket(int lane);
  bool try_other_starts(int lane);

  const Loop& loop_;
  Registers& registers_;
  int size_;
  double tolerance_;
  bool singular_ = false;
  std::vector<Lane> lanes_;
  std::vector<double> jacobian_;
  std::vector<double> trial_;
};

}  // namespace sensim
