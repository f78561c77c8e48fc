// How well a model's wave agrees with a recorded one. Both are at the same times and in the same unit.
#pragma once

#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// Both in SI, at the times of the first that the other spans. Throws `NoReading` if there are none.
std::pair<Waveform, Waveform> at_same_times(const Waveform& wave, const Waveform& other);

/// Of the error, which is the model less the recording.
struct Errors {
  double rms;
  double largest;
  double mean;
  double explained;  ///< 1 less the variance of the error over that of the recording
};

Errors errors_of(const std::vector<double>& model, const std::vector<double>& recorded);

/// recorded = gain*model + offset
struct Calibration {
  double gain = 1;
  double offset = 0;
};

/// By least squares, with only the parts asked for.
Calibration calibrate(const std::vector<double>& model, const std::vector<double>& recorded, bool gain,
                      bool offset);

/// How much later the recording is, up to a third of its length. Of the lags that suit a periodic wave it is the
/// shortest. With `any_gain` the two may differ in scale. NaN where either is level.
double lag_of(const Waveform& model, const Waveform& recorded, bool any_gain);

}  // namespace sensim
