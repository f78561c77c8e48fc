// Escapes, measures, wraps and typesets the UTF-8 text of pictures and pages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sensim {

/// Fonts that share the metrics which `text_width` assumes.
inline constexpr std::string_view font_family = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/// Makes text safe as the content or an attribute value of an XML or HTML element. Invalid UTF-8 and characters
/// that XML cannot hold become U+FFFD.
std::string escaped(std::string_view text);

/// The width of `text` at the font size `size`, in the same unit. Beyond ASCII it is a generous estimate.
double text_width(std::string_view text, double size);

/// Breaks text into lines no wider than `width`, at spaces where possible. `size` is the font size. Text beyond
/// `most_lines` is replaced by an ellipsis, which may overhang the width.
std::vector<std::string> wrapped(std::string_view text, double size, double width, std::size_t most_lines);

/// The text on one line, cut short with an ellipsis if it is wider than `width`.
std::string shortened(std::string_view text, double size, double width);

/// The number in Unicode superscript characters, such as `⁻²`.
std::string superscript(int exponent);

/// An expression or a quantity as it is printed: `2 µm·s²` for `2 um*s^2`.
std::string typeset(std::string_view written);
/// The same for a unit alone: `V⁻¹` for `1/V`.
std::string typeset_unit(const std::string& unit);

/// `gap [µm]`, or the name alone if the unit is empty or `1`.
std::string with_bracketed_unit(const std::string& name, const std::string& unit);

}  // namespace sensim
