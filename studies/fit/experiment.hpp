// An experiment is a compiled model together with the recordings of one real test, with which it is compared.
#pragma once

#include "studies/model/compiled_model.hpp"

namespace sensim {

/// An output and the recording with which it is compared, as in `OUTPUT=RECORDING`.
struct Against {
  Yaml output;
  Location recording;
};

/// What was done in an experiment, and what was recorded.
struct ExperimentPlan {
  Setup setup;
  std::vector<Against> against;

  /// Adds the entries of a map from outputs to recordings, which may be null. An output that is here already keeps
  /// its recording.
  void add_against(const Yaml* recordings);
  /// Adds the set-up and the `against` of a study. Values that are here already take precedence.
  void add_from(const Yaml& section);
};

/// The part of a recording that lies within the run. It is in the unit of its output if it `converts` to that.
struct Observation {
  Waveform recorded;  ///< named after its output
  std::size_t output;
  bool converts;
  Location where;
};

class Experiment {
 public:
  /// Reads the recordings and compiles the diagram. Refuses a plan without recordings, a recording that lies
  /// outside the run, and, unless `any_unit` is set, one that does not convert to the unit of its output.
  Experiment(const std::shared_ptr<const Definition>& diagram, ExperimentPlan plan, bool any_unit = false);

  const CompiledModel& compiled() const { return *compiled_; }
  const std::vector<Observation>& observations() const { return observations_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }
  const Setup& setup() const { return setup_; }

  using Times = std::vector<std::vector<double>>;       ///< by observation; sorted, and within the run
  using Prediction = std::vector<std::vector<double>>;  ///< by observation, in its output's unit
  Times recorded_times() const;

  /// A prediction for each of up to `compiled().lanes()` sets of tunables in SI, whose runs share their steps.
  /// Throws the `Error` of a run that fails.
  std::vector<Prediction> predict(const std::vector<std::vector<double>>& tunables, const Times& times,
                                  std::vector<Diagnostic>* warnings = nullptr) const;

 private:
  void observe(const Against& against, Waveform wave, bool any_unit);

  std::shared_ptr<const Definition> diagram_;
  Setup setup_;
  std::optional<CompiledModel> compiled_;
  std::vector<Observation> observations_;
  std::vector<Diagnostic> warnings_;
};

/// A setting that gives a tunable an SI value, in the unit in which it was written.
Setting setting_of(const Tunable& tunable, double value);

}  // namespace sensim
