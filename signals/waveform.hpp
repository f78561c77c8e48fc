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
  std::vector<double> times;   ///< in seconds, never falling
  std::vector<double> values;  ///< NaN where a sample is missing

  /// The value on the straight line between the neighbouring samples, or that of the nearer end.
  double at(double time) const;
};

/// Puts waveforms side by side, and calls `take` with each row: a time, then a value of each. Where their times
/// differ there is a row for each time, with NaN for a waveform that has no sample then.
void for_each_row(std::span<const Waveform> waves, const std::function<void(std::span<const double> row)>& take);

}  // namespace sensim
