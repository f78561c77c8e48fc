#pragma once

#include "signals/waveform.hpp"

namespace sensim {

/// Takes out the samples that are NaN, and returns a warning if there were any. Refuses a wave that has no others.
std::string leave_out_missing(Waveform& channel, const Location& where);

}  // namespace sensim
