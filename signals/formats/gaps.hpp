#pragma once

#include "signals/waveform.hpp"

namespace sensim {

/// Removes the samples that are NaN, and returns a warning, which is empty if there were none. Refuses a wave that
/// is all NaN.
std::string leave_out_missing(Waveform& channel, const Location& where);

}  // namespace sensim
