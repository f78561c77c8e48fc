// Guards against CSV formula injection. A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@`, unless an
// apostrophe stands before it.
#pragma once

#include <string>
#include <string_view>

namespace sensim::formats {

/// Inserts the apostrophe at the start, and also after a semicolon, a tab or a line break, where a spreadsheet may
/// begin a new cell.
std::string with_formula_guards(std::string_view text);

/// Removes the apostrophes that `with_formula_guards` inserted.
std::string without_formula_guards(std::string_view text);

}  // namespace sensim::formats
