#pragma once

#include <string>
#include <vector>

#include "core/units.hpp"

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

}  // namespace sensim
