// One step at a time, by any method. Events are not their business.
#pragma once

#include <memory>
#include <vector>

#include "solvers/integrators/tolerances.hpp"

namespace sensim {

class Integrator {
 public:
  virtual ~Integrator() = default;

  /// Starts afresh from the evaluator's time and unknowns, whose loops are solved. A `step` of 0 is left to the
  /// method.
  virtual void restart(double step) = 0;
  /// Takes one step, no longer than `longest` and not past `stop`, and leaves its end in the evaluator.
  virtual bool step(double stop, double longest) = 0;
  /// Puts the solution at a time within the last step in the evaluator.
  virtual void interpolate(double time) = 0;
  /// The estimated local errors of the last attempt at a step, by unknown and lane.
  virtual std::vector<double> errors() = 0;
  /// The step times the fastest rate of decay that it met, if the method can tell.
  virtual double stiffness() { return 0; }
};

/// ARKODE with the Dormand-Prince pair of orders 5 and 4.
std::unique_ptr<Integrator> make_explicit_pair(Evaluator& evaluator, const Tolerances& tolerances);
/// CVODE's backward differentiation, with the loops solved at every evaluation.
std::unique_ptr<Integrator> make_cvode(Evaluator& evaluator, const Tolerances& tolerances);
/// IDA, which iterates on the loops together with the states.
std::unique_ptr<Integrator> make_ida(Evaluator& evaluator, const Tolerances& tolerances);

/// Radau IIA. Where it suits the model, `auto` takes it in place of CVODE, whose higher orders are unstable for
/// lightly damped waves, so that a finely divided hose would need as many steps as by the explicit pair.
std::unique_ptr<Integrator> make_radau(Evaluator& evaluator, const Tolerances& tolerances);
/// It keeps its Jacobian through a step, so the model must have no gate but the sine of a time.
bool suits_radau(const System& system, int lanes);

}  // namespace sensim
