// A diagram compiled with its sources held still, for its operating points and their poles.
#pragma once

#include "solvers/initialization/equilibrium.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim {

class OperatingPointModel {
 public:
  /// With `probes_last`, the last tunable setting is the input of a linear model.
  OperatingPointModel(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                      bool probes_last = false);

  const CompiledModel& compiled() const { return compiled_; }
  /// `tunables` are in SI; without them, at the values that it was compiled with.
  std::unique_ptr<Equilibrium> at(std::optional<std::vector<double>> tunables = {}) const;

 private:
  std::size_t tunable_count_ = 0;
  CompiledModel compiled_;
};

/// The greatest real part of the poles, in 1/s; minus infinity if there are none.
double growth_rate(const std::vector<std::complex<double>>& poles);

/// The measure `growth_rate`, which is taken on the model itself.
const MeasureType& growth_rate_type();

/// Computes it for the tunables of `setup`, as the `set` and the `vary` of its node say.
ModelMeasure growth_rate_measure(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& node);

}  // namespace sensim
