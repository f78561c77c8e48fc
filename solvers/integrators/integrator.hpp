// The interface of the integration methods, which take one step at a time and know nothing of events. Times are in
// seconds. The evaluator and the tolerances must outlive an integrator.
#pragma once

#include <memory>
#include <vector>

#include "solvers/integrators/tolerances.hpp"

namespace sensim {

class Integrator {
 public:
  virtual ~Integrator() = default;

  /// Starts again from the evaluator's time and unknowns, whose loops must be solved. `step` is the first step to
  /// try; 0 leaves it to the method.
  virtual void restart(double step) = 0;
  /// Takes one step, no longer than `longest` and not past `stop`, and leaves its end in the evaluator. Returns
  /// false if it cannot, and must then be restarted.
  virtual bool step(double stop, double longest) = 0;
  /// Puts the solution at a time within the last step in the evaluator.
  virtual void interpolate(double time) = 0;
  /// The estimated local errors of the last attempt at a step, by unknown and lane.
  virtual std::vector<double> errors() = 0;
  /// The last step times the size of the dominant eigenvalue, or 0 if the method has no estimate.
  virtual double stiffness() { return 0; }
};

/// ARKODE with the Dormand-Prince pair of orders 5 and 4.
std::unique_ptr<Integrator> make_explicit_pair(Evaluator& evaluator, const Tolerances& tolerances);
/// CVODE's backward differentiation, with the loops solved at every evaluation.
std::unique_ptr<Integrator> make_cvode(Evaluator& evaluator, const Tolerances& tolerances);
/// IDA, which iterates on the loops together with the states.
std::unique_ptr<Integrator> make_ida(Evaluator& evaluator, const Tolerances& tolerances);

/// Radau IIA of order 5, which requires `suits_radau`. `auto` prefers it to CVODE, whose higher orders are unstable
/// for lightly damped waves, so that a finely divided hose would need as many steps as by the explicit pair.
std::unique_ptr<Integrator> make_radau(Evaluator& evaluator, const Tolerances& tolerances);
/// Radau keeps its Jacobian through a step, so the model must be smooth: its loops are linear, and its only step
/// limits are sines of time. It runs one lane only. Where events are many, corners are allowed too, since CVODE
/// starts again at first order after each event and that costs more.
bool suits_radau(const System& system, int lanes, bool has_many_events = false);

/// SDIRK of order 4, the last resort of the other implicit methods where diodes or valves defeat their Newton
/// iteration. It runs one lane only.
std::unique_ptr<Integrator> make_sdirk(Evaluator& evaluator, const Tolerances& tolerances);

}  // namespace sensim
