#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/base/units.hpp"

namespace sensim {

/// One quantity against time, simulated or recorded.
struct Waveform {
  std::string name;
  Unit unit;                   ///< of `values`
  std::vector<double> times;   ///< in seconds, non-decreasing
  std::vector<double> values;  ///< NaN where a sample is missing

  /// Interpolates linearly, and holds the end values outside the time span. There must be at least one sample.
  double at(double time) const;
};

/// Merges waveforms by time, and calls `take` with each row: the time, then one value for each waveform. There is a
/// row for every distinct time, with NaN for a waveform that has no sample then.
void for_each_row(std::span<const Waveform> waves, const std::function<void(std::span<const double> row)>& take);

}  // namespace sensim
