// A diagram compiled with its sources held still, for its operating points and their poles.
#pragma once

#include "solvers/equilibrium.hpp"
#include "studies/experiment.hpp"

namespace sensim {

class RestingModel {
 public:
  /// With `probes_last`, the last tunable setting is the input of a linear model.
  RestingModel(const std::shared_ptr<const Definition>& diagram, const Setup& setup, bool probes_last = false);

  const Experiment& experiment() const { return experiment_; }
  /// `tunables` are in SI; without them, at the values that it was compiled with.
  std::unique_ptr<Equilibrium> at(std::optional<std::vector<double>> tunables = {}) const;

 private:
  std::size_t tunable_count_ = 0;
  Experiment experiment_;
};

/// The greatest real part of the poles, in 1/s; minus infinity if there are none.
double growth_rate(const std::vector<std::complex<double>>& poles);

/// The measure `growth_rate`, which is taken on the model itself.
const MeasureType& growth_rate_type();

/// Computes it for the tunables of `setup`, as the `set` and the `vary` of its node say.
ModelMeasure growth_rate_measure(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& node);

}  // namespace sensim
