#pragma once

#include "operations/detail/call.hpp"
#include "studies/fit/compare.hpp"

namespace sensim::operations {

/// Gives the result the scores, the plot, and a table for each output beside its recording.
void present_comparison(Call& call, const Comparison& comparison);

}  // namespace sensim::operations
