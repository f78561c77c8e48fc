#pragma once

#include "operations/detail/call.hpp"
#include "studies/model/diagram_measure.hpp"

namespace sensim::operations {

/// Makes the table and the plot of one of the measures those of the result. The table of a measure that has none
/// of its own is one row of its readings.
void present_measure(Call& call, const Measurements& taken, std::size_t measure);

}  // namespace sensim::operations
