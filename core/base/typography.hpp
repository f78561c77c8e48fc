// Characters that word processors and typeset pages put where plain ones are meant.
#pragma once

#include <string>
#include <string_view>

namespace sensim {

/// In any locale.
constexpr bool is_plain_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// The bytes of the space, of any width, that starts the text; or 0.
std::size_t space_length(std::string_view text);

/// The bytes of the typographic sign, such as a dash or a curled quote, that starts the text; or 0. No name holds
/// one.
std::size_t sign_length(std::string_view text);

/// What to type for the sign that starts the text.
std::string sign_advice(std::string_view text);

/// With plain spaces for no-break and thin ones, and without the characters that cannot be seen at all.
std::string with_plain_spaces(std::string_view text);

/// Without the spaces, of any width, and the invisible characters at its ends.
std::string_view without_outer_spaces(std::string_view text);

/// With a hyphen for each typographic minus.
std::string with_plain_minus(std::string_view text);

/// With Latin letters for the Cyrillic and Greek ones that look like them.
std::string as_latin(std::string_view text);

}  // namespace sensim
