// Takes the steps of a run by the method that `MethodChoice` picks, and detects a run that has stalled. Times are
// in seconds.
#pragma once

#include <array>

#include "solvers/integrators/integrator.hpp"
#include "solvers/integrators/method_choice.hpp"

namespace sensim {

class Stepper {
 public:
  /// The evaluator must hold consistent values. All three arguments must outlive the stepper.
  Stepper(Evaluator& evaluator, const RunSettings& settings, Statistics& statistics);

  /// Starts again from the evaluator's present values. Call it after every event.
  void restart();
  /// Takes one step, no longer than `longest` and not past `stop`, and leaves its end in the evaluator. Throws
  /// `RunError` if no method can.
  void step(double stop, double longest);
  /// Makes the next step start where the last one did.
  void reject_step();

  double start_time() const { return start_time_; }
  double end_time() const { return end_time_; }
  /// Puts the solution at a time within the last step in the evaluator.
  void move_to(double time);

 private:
  Integrator& integrator();
  void euler_step(double stop);
  bool attempt(double stop, double longest);
  double first_step(double room, double longest);
  std::vector<double> weighted_errors();
  void count_own_steps();
  bool has_stalled();
  void use(Method method);
  double fastest_rate();
  [[noreturn]] void give_up();

  Evaluator& evaluator_;
  const RunSettings& settings_;
  Statistics& statistics_;
  Tolerances tolerances_;
  MethodChoice choice_;
  Method method_;
  std::array<std::unique_ptr<Integrator>, method_names.size()> integrators_;  // by method

  double start_time_ = 0;
  double end_time_ = 0;
  std::vector<double> start_;
  std::vector<double> end_;
  double usual_step_ = 0;  // the last step that was not cut short by a stop time
  double last_longest_ = 0;
  std::size_t restarts_ = 0;
  bool needs_restart_ = true;
  bool took_euler_step_ = false;
  bool failed_ = false;
  bool crossed_early_ = false;

  // These detect a run that has stalled.
  int vanishing_steps_ = 0;
  int steps_since_checkpoint_ = 0;
  double checkpoint_ = 0;
  std::size_t evaluations_at_checkpoint_ = 0;
  double longest_step_ = 0;
};

}  // namespace sensim
