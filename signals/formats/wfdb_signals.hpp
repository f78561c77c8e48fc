// The signal files of a WFDB record, after PhysioNet's signal(5).
#pragma once

#include <vector>

#include "signals/formats/format.hpp"
#include "signals/formats/wfdb_header.hpp"

namespace sensim::formats {

struct WfdbTarget {
  const WfdbSignal* signal;
  std::vector<double>* values;
};

/// Appends `frames` frames of each target's signal in physical units, or all frames if `frames` is zero. The
/// signals must share one file. Refuses a file that is too short; `promised_at` is where the count is stated.
void append_wfdb_signals(const std::vector<WfdbTarget>& targets, std::size_t frames, const Location& promised_at,
                         Reading& reading);

}  // namespace sensim::formats
