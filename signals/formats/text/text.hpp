// Reads a text table, also for the formats that are converted to one.
#pragma once

#include "signals/formats/format.hpp"
#include "signals/formats/text/lines.hpp"

namespace sensim::formats {

/// Adds the chosen channels to `reading`. If `separator` is zero, it is detected.
void read_lines(Lines& lines, char separator, Reading& reading);

}  // namespace sensim::formats
