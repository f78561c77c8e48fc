// Scores a model against recordings.
#pragma once

#include "studies/trial.hpp"

namespace sensim {

struct CompareOptions {
  bool align_time = false;
  bool align_gain = false;
  bool align_offset = false;
  std::optional<double> fundamental;          ///< in Hz; else that of the recording, if it is periodic
  std::vector<std::pair<Yaml, Yaml>> limits;  ///< `rms` or `OUTPUT.rms`, and a quantity

  void align(const Yaml& what);
  void set_fundamental(const Yaml& value);
  /// Takes `align`, `fundamental` and `limits` of a study. What is here already wins.
  void add_from(const Yaml& study);
};

/// One output beside its recording, at the same times and in the same unit, after any alignment.
struct Overlay {
  Waveform recorded;
  std::vector<double> model;
};

struct Comparison {
  std::vector<Overlay> overlays;
  std::vector<Reading> readings;  ///< `OUTPUT.rms` and so on
  std::vector<Diagnostic> warnings;

  bool passes() const;
};

/// `tunables` are the trial's, in SI.
Comparison compare(const Trial& trial, const std::vector<double>& tunables, const CompareOptions& options);

/// Adds a study of type `compare` to a plan and its options.
void read_comparison(const Yaml& study, TrialPlan& plan, CompareOptions& options);

}  // namespace sensim
