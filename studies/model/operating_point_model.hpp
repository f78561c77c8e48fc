// A diagram compiled with its sources held still, for its operating points and their poles.
#pragma once

#include "solvers/initialization/equilibrium.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim {

class OperatingPointModel {
 public:
  /// What the last tunable setting is for.
  enum class Last : std::uint8_t {
    plain,
    linear_input,  ///< it is the input of a linear model
    curve_axis,    ///< a static curve is followed along it
  };
  OperatingPointModel(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                      Last last = Last::plain);

  /// Whether the axis of the curve drives the model from outside, and is no property of it or of its start.
  bool axis_is_drive() const { return axis_is_drive_; }
  const CompiledModel& compiled() const { return compiled_; }
  /// Finds the operating point, or throws `RunError`. `tunables` are in SI, and default to the compiled values.
  std::unique_ptr<Equilibrium> at(std::optional<std::vector<double>> tunables = {}) const;

 private:
  std::size_t tunable_count_ = 0;
  bool axis_is_drive_ = false;
  CompiledModel compiled_;
};

/// The greatest real part of the poles, in 1/s; minus infinity if there are none.
double growth_rate(const std::vector<std::complex<double>>& poles);

/// The measure `growth_rate`, which is taken on the model itself.
const MeasureType& growth_rate_type();

/// Makes that measure a function of the tunables of `setup`. It applies the `set` of `node`, and takes the greatest
/// rate over its `vary`. Refuses to vary what changes the model's structure.
ModelMeasure growth_rate_measure(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& node);

}  // namespace sensim
