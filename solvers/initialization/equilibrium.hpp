// The steady state (operating point) of a model that `freeze_at_operating_point` has prepared, and its
// linearisation.
#pragma once

#include <memory>
#include <optional>

#include "solvers/linear/linear_model.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

class Equilibrium {
 public:
  /// `tunables` are in SI, without the perturbations. Throws `RunError` if there is no steady state.
  Equilibrium(std::shared_ptr<const System> system, const RunSettings& settings, std::vector<double> tunables);
  ~Equilibrium();

  /// Moves to other values of the tunables by continuation, so that the state stays on its branch for as long as
  /// that exists. If the last tunable is perturbed, what the model conserves is kept even where the equations take
  /// its derivative. Throws `RunError` if no steady state is found on the way.
  void move_to(const std::vector<double>& tunables);
  /// Whether this is one of a continuum of steady states, as the pressure in a sealed volume is.
  bool depends_on_start() const;

  /// The outputs in SI. A model with clocks is run until they are constant, and `RunError` is thrown if they never
  /// are.
  std::vector<double> outputs();
  /// The warnings about this state, and those of the model's checks there.
  std::vector<Diagnostic> warnings();
  /// The linear model, with the response of `output` to the perturbed input if one is given. Throws `RunError`
  /// where a slope is infinite, where a switch slides, or where the response or the poles depend on sampled
  /// values.
  LinearModel linearise(std::optional<std::size_t> output);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sensim
