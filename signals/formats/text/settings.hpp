// Keys and values in the preamble of a table: its time base, and names and units that have no row of their own.
#pragma once

#include "signals/formats/table.hpp"
#include "signals/formats/text/layout.hpp"

namespace sensim::formats {

/// Returns true if the first cell is a key that `read_settings` knows, and the second is its value.
bool is_setting(const Cells& cells);

/// Gives the columns their time bases, and the names and units that they still lack.
void read_settings(Table& table, const std::vector<Line>& lines, const Layout& layout, Reading& reading);

}  // namespace sensim::formats
