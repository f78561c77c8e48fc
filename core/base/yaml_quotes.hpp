// Finds a quote whose closing partner is missing. The YAML parser would take the lines after it for text, up to the
// end of the file or the next quote, and so drop them from the diagram without a word.
#pragma once

#include "core/base/diagnostic.hpp"

namespace sensim {

/// Returns the offset after the quoted text that opens at `quote`. Throws `InputError` if it is never closed, or if
/// it runs on into a key or a list item that is indented no further than its own.
std::size_t end_of_quoted(const Location& quote);

/// Checks in that way each quoted text that opens between `from` and the offset `to`. This is for a stretch that
/// the parser has refused, as it only guesses which quotes open a text.
void require_closed_quotes(const Location& from, std::size_t to);

}  // namespace sensim
