// Takes the steps of a run, by whichever method is chosen, and notices when they lead nowhere.
#pragma once

#include <array>

#include "solvers/integrators/integrator.hpp"
#include "solvers/integrators/method_choice.hpp"

namespace sensim {

class Stepper {
 public:
  Stepper(Evaluator& evaluator, const RunSettings& settings, Statistics& statistics);

  /// Goes on from the evaluator's present values, after anything has jumped.
  void restart();
  /// Takes one step and leaves its end in the evaluator. Throws `RunError` if no method can.
  void step(double stop, double longest);
  /// Makes the next step start where the last one did.
  void take_back();

  double start_time() const { return start_time_; }
  double end_time() const { return end_time_; }
  /// Puts the solution at a time within the last step in the evaluator.
  void move_to(double time);

 private:
  Integrator& integrator();
  void hop(double stop);
  bool attempt(double stop, double longest);
  double first_step(double room, double longest);
  std::vector<double> weighted_errors();
  void count_own_steps();
  bool crawls();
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
  double usual_step_ = 0;  // the last that no stop cut short
  double last_longest_ = 0;
  bool fresh_ = true;  // the integrator must be restarted
  bool hopped_ = false;
  bool failed_ = false;

  // Evidence that the run is getting nowhere.
  int vanishing_steps_ = 0;
  int steps_since_mark_ = 0;
  double mark_ = 0;
  std::size_t evaluations_at_mark_ = 0;
  double longest_step_ = 0;
};

}  // namespace sensim
