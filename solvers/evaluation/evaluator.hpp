// A system's values at one instant, and the running of its programs.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "solvers/evaluation/loop_solver.hpp"

namespace sensim {

/// Where an evaluation last went wrong.
struct Fault {
  double time;
  std::vector<double> unknowns;
  int loop;  ///< `no_index` if the loops were solved and a value was not finite
  bool singular;
};

class Evaluator {
 public:
  /// `tunables` has a number for each tunable and lane.
  Evaluator(std::shared_ptr<const System> system, std::span<const double> tunables, int lanes, double rtol);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  Registers registers;
  std::optional<Fault> fault;
  std::size_t evaluations = 0;
  /// Beyond this time `evaluate` fails rather than stray to another root or branch, so that the step is shortened.
  double wary_after = unbounded;

  const System& system() const { return *system_; }
  int lanes() const { return registers.lanes; }
  /// Moves to the same model with other states, keeping the value of every variable.
  void change_states(std::shared_ptr<const System> other);

  /// The states and all that is held stay as they are.
  void set_tunables(std::span<const double> tunables);

  double time(int lane = 0) const { return registers.at(system_->layout.time, lane); }
  void set_time(double time);
  /// Sets the time and the first unknowns.
  void set_point(double time, std::span<const double> values);
  std::span<double> states() { return registers.range(0, system_->states); }
  std::span<double> iterated() { return registers.range(system_->states, system_->size() - system_->states); }
  std::span<double> unknowns() { return registers.range(0, system_->size()); }
  std::span<double> held() { return registers.range(system_->layout.held, system_->model.switches.size()); }
  /// Call after changing anything that is held.
  void update_held() { registers.run(system_->layout.on_events); }

  /// False if a loop failed; the rest is computed all the same.
  bool run(const Program& program, Reach reach = Reach::local);
  double result(const Program& program, std::size_t i, int lane = 0) const {
    return registers.at(program.results[i], lane);
  }
  /// Copies every lane of every result. False if one is not finite.
  bool collect(const Program& program, std::span<double> into);
  /// Runs `System::rates` or `System::residuals`. False if a loop failed or a result is not finite.
  bool evaluate(const Program& program, std::span<double> into);
  /// For each result of a program that has just run, the size of the terms behind it.
  std::vector<double> magnitudes(const Program& program, int lane = 0);

 private:
  void load(std::span<const double> tunables);
  void note_fault(int loop);

  std::shared_ptr<const System> system_;
  double rtol_;
  std::vector<LoopSolver> loops_;
  std::vector<double> magnitudes_;
  const Program* traced_ = nullptr;  // whose every register is written
};

}  // namespace sensim
