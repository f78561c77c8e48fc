// Compares a model's waveform with a recorded one. Except for `at_same_times`, which prepares them, the functions
// assume that both have the same sample times and the same unit.
#pragma once

#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// Returns both waveforms in SI over the time that they share, with `other` interpolated at the times of `wave`.
/// Throws `NoReading` if they do not overlap.
std::pair<Waveform, Waveform> at_same_times(const Waveform& wave, const Waveform& other);

/// Statistics of the error, which is the model minus the recording.
struct ErrorStatistics {
  double rms;
  double largest;  ///< in magnitude
  double mean;
  double explained;  ///< 1 - var(error)/var(recording); NaN if the recording is constant
};

ErrorStatistics error_statistics(const std::vector<double>& model, const std::vector<double>& recorded);

/// recorded = gain*model + offset
struct Calibration {
  double gain = 1;
  double offset = 0;
};

/// Fits the gain, the offset or both by least squares. What is not fitted keeps its default.
Calibration calibrate(const std::vector<double>& model, const std::vector<double>& recorded, bool gain,
                      bool offset);

/// Returns the delay of the recording behind the model in seconds, by cross-correlation, up to a third of the
/// record either way. Of the lags that fit a periodic wave, the shortest is taken. With `any_gain` the two may
/// differ in scale. Returns NaN if either is constant or there are fewer than four samples.
double lag_of(const Waveform& model, const Waveform& recorded, bool any_gain);

}  // namespace sensim
