// Holds the values of a compiled system at one time, and runs its programs on them. All values are in SI.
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

/// Serves one thread. Numerical failures are not thrown: a function returns false and records them in `fault`.
class Evaluator {
 public:
  /// `tunables` is indexed by tunable, then by lane. `lanes` is 1 or `lane_count`. `rtol` sets how closely the
  /// algebraic loops are solved.
  Evaluator(std::shared_ptr<const System> system, std::span<const double> tunables, int lanes, double rtol);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  Registers registers;
  std::optional<Fault> fault;
  std::size_t evaluations = 0;
  /// Beyond this time, `evaluate` fails instead of moving to another root of a loop or another branch of a switch,
  /// so that the integrator shortens its step.
  double strict_after = unbounded;

  const System& system() const { return *system_; }
  const std::shared_ptr<const System>& shared_system() const { return system_; }
  int lanes() const { return registers.lanes; }
  /// Changes to the same model compiled with another choice of states, keeping the value of every variable.
  void change_states(std::shared_ptr<const System> other);
  /// Changes to any other form of the model. `variables` has the value of each of its variables, or NaN for zero.
  void change_system(std::shared_ptr<const System> other, std::span<const double> variables);
  /// Whether the switches and the discrete variables have the values that the system's structure assumes.
  bool has_structure() const;
  /// Takes the values of an evaluator whose system has the same states.
  void take_values(const Evaluator& from);
  /// Changes to the system of such an evaluator, and takes its values.
  void change_modes(const Evaluator& to);

  std::span<const double> tunables() const {
    return std::span(registers.values)
        .subspan(std::size_t{system_->layout.parameters} * lanes(), system_->model.tunables.size() * lanes());
  }
  /// Leaves the states, the discrete variables and the switches as they are.
  void set_tunables(std::span<const double> tunables);

  double time(int lane = 0) const { return registers.at(system_->layout.time, lane); }
  void set_time(double time);
  /// Sets the time and the first `values.size()` entries of `unknowns()`.
  void set_point(double time, std::span<const double> values);
  std::span<double> states() { return registers.range(0, system_->states); }
  std::span<double> iterated() { return registers.range(system_->states, system_->size() - system_->states); }
  std::span<double> unknowns() { return registers.range(0, system_->size()); }
  /// The value of each switch, which is held constant between events.
  std::span<double> held() { return registers.range(system_->layout.held, system_->model.switches.size()); }
  /// Recomputes what depends on the switches and the discrete variables. Call it after changing one of them.
  void update_held() { registers.run(system_->layout.on_events); }

  /// Runs a program and solves its loops. Returns false if a loop failed; the rest is computed all the same.
  bool run(const Program& program, Reach reach = Reach::local);
  double result(const Program& program, std::size_t i, int lane = 0) const {
    return registers.at(program.results[i], lane);
  }
  /// Copies every lane of every result of a program that has just run. Returns false if one is not finite.
  bool collect(const Program& program, std::span<double> into);
  /// Runs `System::rates` or `System::residuals`. False if a loop failed or a result is not finite.
  bool evaluate(const Program& program, std::span<double> into);
  /// Like `evaluate`, for any program, without taking the other branch of a switch that has an event indicator.
  bool compute(const Program& program, std::span<double> into, Reach reach = Reach::local);
  /// For each result of a program that has just run, the size of the terms from which it was computed. Its rounding
  /// error is about that times the machine epsilon.
  std::vector<double> magnitudes(const Program& program, int lane = 0);

 private:
  void load(std::span<const double> tunables);
  void carry_discrete_values(const System& before, const Registers& old);
  bool compute_at_exact_time(const Program& program, std::span<double> into);
  void note_fault(int loop);

  std::shared_ptr<const System> system_;
  double rtol_;
  std::vector<LoopSolver> loops_;
  std::vector<double> magnitudes_;
  const Program* traced_ = nullptr;  // the program whose intermediate results are in the registers
};

}  // namespace sensim
