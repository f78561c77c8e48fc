// The state of rest of a model that `hold_for_small_signals` has prepared.
#pragma once

#include <memory>
#include <optional>

#include "solvers/linear/linear_model.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

class Equilibrium {
 public:
  /// `tunables` are those before the probes. Throws `RunError` if there is no such state.
  Equilibrium(std::shared_ptr<const System> system, const RunSettings& settings, std::vector<double> tunables);
  ~Equilibrium();

  /// Follows the state to other values in small steps, so that it stays on its branch for as long as that exists.
  void move_to(const std::vector<double>& tunables);

  /// In SI. Where clocks sample the model, it is run until it rests.
  std::vector<double> outputs();
  /// Of the model's checks.
  std::vector<Diagnostic> warnings();
  /// With the response of `output` to the probed input, if there is one. Throws `RunError` where a slope is
  /// infinite, or where the response or the poles depend on sampled values.
  LinearModel linearise(std::optional<std::size_t> output);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace sensim
