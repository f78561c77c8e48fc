#include "core/base/typography.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace sensim {
namespace {

struct Character {
  char32_t code = 0;
  std::size_t length = 1;
};

// Decodes the first UTF-8 character if it has two or three bytes. Anything else gives code 0 and length 1.
Character first_of(std::string_view text) {
  const auto byte = [&](std::size_t i) -> char32_t { return static_cast<unsigned char>(text[i]); };
  if (text.size() >= 2 && (byte(0) & 0xE0U) == 0xC0U) return {(byte(0) & 0x1FU) << 6U | (byte(1) & 0x3FU), 2};
  if (text.size() < 3 || (byte(0) & 0xF0U) != 0xE0U) return {};
  return {(byte(0) & 0x0FU) << 12U | (byte(1) & 0x3FU) << 6U | (byte(2) & 0x3FU), 3};
}

bool is_space(char32_t c) {
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000;
}
bool is_invisible(char32_t c) {
  return c == 0xAD || c == 0x200B || c == 0x200E || c == 0x200F || c == 0x2060 || c == 0xFEFF;
}

}  // namespace

std::size_t space_length(std::string_view text) {
  const Character first = first_of(text);
  return is_space(first.code) || (!text.empty() && is_plain_space(text[0])) ? first.length : 0;
}

std::string_view without_outer_spaces(std::string_view text) {
  const auto blank_length = [](std::string_view rest) {
    const Character first = first_of(rest);
    return is_invisible(first.code) ? first.length : space_length(rest);
  };
  while (const std::size_t length = blank_length(text)) text.remove_prefix(length);
  constexpr std::size_t longest_blank = 3;  // in bytes
  for (std::size_t length = 1; length <= std::min(longest_blank, text.size()); ++length) {
    if (blank_length(text.substr(text.size() - length)) != length) continue;
    text.remove_suffix(length);
    length = 0;
  }
  return text;
}

std::size_t sign_length(std::string_view text) {
  const auto [c, length] = first_of(text);
  const bool is_punctuation = c >= 0x2010 && c <= 0x2027;
  const bool is_arrow_or_operator = c >= 0x2190 && c <= 0x22FF && c != U'∆';
  return is_punctuation || is_arrow_or_operator ||
                 std::u32string_view(U"×÷±«»").find(c) != std::u32string_view::npos
             ? length
             : 0;
}

std::string sign_advice(std::string_view text) {
  constexpr auto meant =
      std::to_array<std::pair<std::u32string_view, std::string_view>>({{U"‐‑‒–—", "- or --"},
                                                                       {U"−", "-"},
                                                                       {U"×∗⋅∙•", "*"},
                                                                       {U"÷∕", "/"},
                                                                       {U"→", "->"},
                                                                       {U"≤", "<="},
                                                                       {U"≥", ">="},
                                                                       {U"≠", "!="},
                                                                       {U"…", ".."},
                                                                       {U"√", "sqrt(...)"},
                                                                       {U"‘’‚“”„«»", "straight quotes"}});
  const char32_t code = first_of(text).code;
  const auto* found = std::ranges::find_if(
      meant, [&](const auto& each) { return each.first.find(code) != std::u32string_view::npos; });
  return fmt::format("It is the typographic sign U+{:04X}{}.", static_cast<unsigned>(code),
                     found == meant.end() ? "" : fmt::format(": write {}", found->second));
}

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto [code, length] = first_of(text);
    if (!is_invisible(code)) plain += is_space(code) ? " " : text.substr(0, length);
    text.remove_prefix(length);
  }
  return plain;
}

std::string with_plain_minus(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto [code, length] = first_of(text);
    plain += code == U'−' ? "-" : text.substr(0, length);
    text.remove_prefix(length);
  }
  return plain;
}

std::string as_latin(std::string_view text) {
  constexpr std::u32string_view foreign = U"аеорсухкмтіАВЕКМНОРСТХΑΒΕΗΙΚΜΝΟΡΤΧον";
  constexpr std::string_view latin = "aeopcyxkmtiABEKMHOPCTXABEHIKMNOPTXov";
  static_assert(foreign.size() == latin.size());
  std::string result;
  while (!text.empty()) {
    const auto [code, length] = first_of(text);
    const std::size_t at = foreign.find(code);
    result += at == std::u32string_view::npos ? text.substr(0, length) : latin.substr(at, 1);
    text.remove_prefix(length);
  }
  return result;
}

}  // namespace sensim
