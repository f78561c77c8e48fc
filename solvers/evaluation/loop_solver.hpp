// Solves one algebraic loop in place, by damped Newton iteration from its last solution.
#pragma once

#include <vector>

#include "solvers/evaluation/registers.hpp"
#include "solvers/linear/linear_system.hpp"

namespace sensim {

/// How far from its last solution a loop's next one may lie.
enum class Reach : std::uint8_t {
  near,      ///< within the reach of undamped iteration, so that it is surely the same root; else shorten the step
  local,     ///< wherever damped iteration leads
  anywhere,  ///< hunt for it, as is right at the start and at events
};

class LoopSolver {
 public:
  LoopSolver(const Loop& loop, Registers& registers, double tolerance);

  /// On failure the unknowns are as they were.
  bool solve(Reach reach);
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
    double damping = 0;   // of the step on trial, or 0
    double foreseen = 0;  // the correction that the old factors gave after a bold step
    int iterations = 0;
    std::vector<double> start;
    std::vector<double> base;
    std::vector<double> step;
    std::vector<double> scales;  // the largest that each unknown has been
  };

  double& unknown(int i, int lane) { return registers_.at(loop_.first + i, lane); }
  double residual(int i, int lane) const { return registers_.at(loop_.iteration.results[i], lane); }
  bool factor(int lane);
  bool solve_linear();
  void iterate();
  void begin_step(int lane);
  void judge_step(int lane);
  double correction(int lane, std::vector<double>& step);
  void finish(int lane, const std::vector<double>& step);
  double scaled_size(int lane, const std::vector<double>& step) const;
  /// Whether the step on trial is a first one that is long enough to reach another root, where that is not allowed.
  bool is_bold(int lane) const;
  bool at_rounding_level(int lane);
  bool try_from_here(int lane);
  bool bracket(int lane);
  bool try_other_starts(int lane);

  const Loop& loop_;
  Registers& registers_;
  int size_;
  double tolerance_;
  Reach reach_ = Reach::local;
  bool singular_ = false;
  std::vector<Lane> lanes_;
  std::vector<double> jacobian_;
  std::vector<double> trial_;
};

}  // namespace sensim
