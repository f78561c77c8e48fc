// Solves one algebraic loop in place, by damped Newton iteration from its last solution.
#pragma once

#include <vector>

#include "solvers/evaluation/registers.hpp"
#include "solvers/linear/linear_system.hpp"

namespace sensim {

/// How far from its last solution a loop's next one may lie.
enum class Reach : std::uint8_t {
  near,      ///< where undamped Newton iteration converges, so that it is the same root; else the solve fails
  local,     ///< wherever damped iteration leads
  anywhere,  ///< also search by bracketing and from other start points, as at the start and at events
};

class LoopSolver {
 public:
  /// `tolerance` is relative to the size of each unknown. The loop and the registers must outlive the solver.
  LoopSolver(const Loop& loop, Registers& registers, double tolerance);

  /// Solves every lane. Returns false if one fails, and leaves the unknowns of that lane as they were.
  bool solve(Reach reach);
  /// Whether the last failure was at a singular Jacobian.
  bool was_singular() const { return singular_; }
  /// Extends `sensim::trace_magnitudes` through the loop: maps the rounding of its residuals to its unknowns.
  void trace_magnitudes(int lane, std::span<double> magnitudes);

 private:
  class Equations;
  enum class State : std::uint8_t { iterating, solved, failed };
  struct Lane {
    LinearSystem factors;
    State state = State::solved;
    double norm = 0;
    double damping = 0;                // the damping factor of the step being tried, or 0 if there is none
    double simplified_correction = 0;  // its size with the old factors, where `may_reach_other_root`; else 0
    int iterations = 0;
    std::vector<double> start;  // the unknowns before the solve
    std::vector<double> base;   // the unknowns before the step being tried
    std::vector<double> step;
    std::vector<double> scales;  // the largest that each unknown has been
  };

  double& unknown(int i, int lane) { return registers_.at(loop_.first + i, lane); }
  double residual(int i, int lane) const { return registers_.at(loop_.iteration.results[i], lane); }
  bool factor(int lane);
  bool solve_linear();
  void iterate();
  void begin_step(int lane);
  void test_step(int lane);
  double correction(int lane, std::vector<double>& step);
  void finish(int lane, const std::vector<double>& step);
  double scaled_size(int lane, const std::vector<double>& step) const;
  /// Whether the step being tried is a first one long enough to reach another root, which `Reach::near` forbids.
  bool may_reach_other_root(int lane) const;
  bool at_rounding_level(int lane);
  std::vector<double> rounding_errors(int lane);
  bool follow_newton_path(int lane);
  bool try_from_here(int lane);
  bool bracket(int lane);
  bool try_other_starts(int lane);

  const Loop& loop_;
  Registers& registers_;
  int size_;
  double tolerance_;
  Reach reach_ = Reach::local;
  bool singular_ = false;
  bool is_hasty_ = false;  // damped iteration gives up early
  std::vector<Lane> lanes_;
  std::vector<double> jacobian_;
  std::vector<double> trial_;
};

}  // namespace sensim
