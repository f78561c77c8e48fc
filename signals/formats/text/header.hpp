// What the lines above a table say about its columns.
#pragma once

#include "signals/formats/table.hpp"
#include "signals/formats/text/layout.hpp"

namespace sensim::formats {

/// Returns the table without its values: the columns' names, units and time bases.
Table read_header(const std::vector<Line>& lines, const Layout& layout, Reading& reading);

}  // namespace sensim::formats
