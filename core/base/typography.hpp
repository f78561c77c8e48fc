// Handles the characters that word processors and typeset pages use in place of ASCII ones. All text is UTF-8.
#pragma once

#include <string>
#include <string_view>

namespace sensim {

/// Whether a byte is ASCII white space, whatever the locale.
constexpr bool is_plain_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Returns the length in bytes of the ASCII or Unicode space that starts the text, or 0 if there is none.
std::size_t space_length(std::string_view text);

/// Returns the length in bytes of the typographic sign, such as a dash or a curly quote, that starts the text, or 0
/// if there is none. Such signs cannot be part of a name.
std::size_t sign_length(std::string_view text);

/// Returns advice that identifies the sign at the start of the text, and says what to type instead if that is
/// known.
std::string sign_advice(std::string_view text);

/// Replaces no-break, thin and other Unicode spaces by plain ones, and removes invisible characters.
std::string with_plain_spaces(std::string_view text);

/// Trims spaces of any kind, and invisible characters, from both ends.
std::string_view without_outer_spaces(std::string_view text);

/// Replaces each typographic minus (U+2212) by a hyphen.
std::string with_plain_minus(std::string_view text);

/// Replaces the Cyrillic and Greek letters that look like Latin ones by those.
std::string as_latin(std::string_view text);

}  // namespace sensim
