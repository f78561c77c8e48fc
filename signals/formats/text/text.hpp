// Tables in text, for the formats that come down to one.
#pragma once

#include <functional>
#include <memory>

#include "signals/formats/format.hpp"
#include "signals/formats/text/lines.hpp"

namespace sensim::formats {

/// `open` gives the lines from their start each time. A `separator` of zero is found from them.
void read_lines(const std::function<std::unique_ptr<Lines>()>& open, char separator, Reading& reading);

}  // namespace sensim::formats
