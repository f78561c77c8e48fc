// Scores a model against recordings.
#pragma once

#include "studies/fit/experiment.hpp"

namespace sensim {

struct CompareOptions {
  bool align_time = false;
  bool align_gain = false;
  bool align_offset = false;
  std::optional<double> fundamental;          ///< in Hz; else that of the recording, if it is periodic
  std::vector<std::pair<Yaml, Yaml>> limits;  ///< `rms` or `OUTPUT.rms`, and a quantity; the later wins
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
};

/// Runs the experiment with these values of its tunables, in SI, and scores it. Throws the `Error` of a run that
/// fails, and refuses a limit on a result that does not exist.
Comparison compare(const Experiment& experiment, const std::vector<double>& tunables,
                   const CompareOptions& options);

}  // namespace sensim
