#include "report/text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

namespace sensim {
namespace {

constexpr char32_t replacement = 0xFFFD;

// Helvetica, from the space to the tilde, in hundredths of the size.
constexpr std::array<std::uint8_t, 95> ascii_widths{
    28, 28, 36, 56, 56, 89, 67, 19, 33,  33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
    56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78,
    67, 78, 72, 67, 61, 72, 67, 94, 67,  67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56,
    56, 22, 22, 50, 22, 83, 56, 56, 56,  56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58};

using Spelling = std::pair<std::string_view, std::string_view>;
constexpr std::array<Spelling, 19> printed_signs{{{"+-", "±"},
                                                  {"*", "·"},
                                                  {"-", "−"},
                                                  {"<=", "≤"},
                                                  {">=", "≥"},
                                                  {"pi", "π"},
                                                  {"alpha", "α"},
                                                  {"beta", "β"},
                                                  {"gamma", "γ"},
                                                  {"delta", "δ"},
                                                  {"epsilon", "ε"},
                                                  {"zeta", "ζ"},
                                                  {"eta", "η"},
                                                  {"theta", "θ"},
                                                  {"lambda", "λ"},
                                                  {"rho", "ρ"},
                                                  {"sigma", "σ"},
                                                  {"tau", "τ"},
                                                  {"omega", "ω"}}};
constexpr std::array<Spelling, 14> printed_units{{{"um", "µm"},
                                                  {"us", "µs"},
                                                  {"uL", "µL"},
                                                  {"uV", "µV"},
                                                  {"uA", "µA"},
                                                  {"uF", "µF"},
                                                  {"uH", "µH"},
                                                  {"ohm", "Ω"},
                                                  {"kohm", "kΩ"},
                                                  {"Mohm", "MΩ"},
                                                  {"Ohm", "Ω"},
                                                  {"kOhm", "kΩ"},
                                                  {"degC", "°C"},
                                                  {"percent", "%"}}};

struct Character {
  char32_t code;
  std::string_view bytes;
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, text.substr(0, 1)};
  const Character invalid{replacement, text.substr(0, 1)};
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || size > text.size()) return invalid;
  char32_t code = lead & (0x7FU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    if ((next & 0xC0U) != 0x80) return invalid;
    code = code << 6U | (next & 0x3FU);
  }
  const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
  const bool unassignable =
      (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
  return overlong || unassignable ? invalid : Character{code, text.substr(0, size)};
}

std::vector<Character> characters(std::string_view text) {
  std::vector<Character> all;
  for (; !text.empty(); text.remove_prefix(all.back().bytes.size())) all.push_back(first_character(text));
  return all;
}

bool is_space(char32_t code) { return code == ' ' || code == '\n' || code == '\t' || code == '\r'; }

double width_of(char32_t code) {
  if (code >= ' ' && code <= '~') return ascii_widths[code - ' '] / 100.0;
  if (is_space(code)) return width_of(' ');
  if (code == U'²' || code == U'³' || code == U'¹' || code == U'·' || (code >= U'⁰' && code <= U'ₜ')) return 0.42;
  return code < 0x2E80 && code != U'\u2003' && code != U'…' ? 0.7 : 1.05;
}

// After a space, or else an operator, unless that leaves the line nearly empty.
std::size_t best_break(const std::string& line) {
  for (const std::string_view mark : {" ", "/", "·"}) {
    const std::size_t at = line.rfind(mark);
    if (at != std::string::npos && 3 * at >= line.size()) return at + mark.size();
  }
  return line.size();
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const auto& [code, bytes] : characters(text)) {
    switch (code) {
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '&': safe += "&amp;"; break;
      case '"': safe += "&quot;"; break;
      case '\'': safe += "&#39;"; break;
      default: safe += code == replacement || (code < ' ' && !is_space(code)) ? "\uFFFD" : bytes;
    }
  }
  return safe;
}

double text_width(std::string_view text, double size) {
  double width = 0;
  for (const Character& character : characters(text)) width += width_of(character.code) * size;
  return width;
}

std::string shortened(std::string_view text, double size, double width) {
  const std::vector<std::string> lines = wrapped(text, size, width);
  return lines.empty() ? "" : lines.size() == 1 ? lines[0] : lines[0] + "…";
}

std::vector<std::string> wrapped(std::string_view text, double size, double width) {
  std::vector<std::string> lines(1);
  double used = 0;
  for (const auto& [code, bytes] : characters(text)) {
    std::string& line = lines.back();
    if (is_space(code) && (line.empty() || line.back() == ' ')) continue;
    used += width_of(code) * size;
    if (is_space(code) || used <= width || line.empty()) {
      line += is_space(code) ? " " : bytes;
      continue;
    }
    const std::size_t end = best_break(line);
    std::string rest = line.substr(end).append(bytes);
    line.resize(line[end - 1] == ' ' ? end - 1 : end);
    used = text_width(rest, size);
    lines.push_back(std::move(rest));
  }
  if (lines.back().ends_with(' ')) lines.back().pop_back();
  if (lines.back().empty()) lines.pop_back();
  return lines;
}

std::string superscript(int exponent) {
  constexpr std::array digits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string raised;
  for (const char digit : std::to_string(exponent)) raised += digit == '-' ? "⁻" : digits[digit - '0'];
  return raised;
}

std::string typeset(std::string_view written) {
  const auto in_word = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter > 127;
  };
  std::string text;
  while (!written.empty()) {
    const std::size_t size = std::max<std::size_t>(std::ranges::find_if_not(written, in_word) - written.begin(), 1);
    const bool is_pair = written.starts_with("<=") || written.starts_with(">=") || written.starts_with("+- ");
    const std::string_view word = written.substr(0, is_pair ? 2 : size);
    written.remove_prefix(word.size());
    const bool follows_number =
        text.empty() || (text.size() > 1 && text.back() == ' ' &&
                         std::isdigit(static_cast<unsigned char>(text[text.size() - 2])) != 0);
    const auto* sign = std::ranges::find(printed_signs, word, &Spelling::first);
    const auto* unit = std::ranges::find(printed_units, word, &Spelling::first);
    const bool negative = written.starts_with('-');
    const std::string_view power = written.substr(negative ? 1 : 0);
    if (word == "^" && !power.empty() && power[0] >= (negative ? '1' : '2') && power[0] <= '9' &&
        (power.size() == 1 || !in_word(power[1]))) {
      text += superscript(negative ? '0' - power[0] : power[0] - '0');
      written = power.substr(1);
    } else {
      text += sign != printed_signs.end()                     ? sign->second
              : unit != printed_units.end() && follows_number ? unit->second
                                                              : word;
    }
  }
  return text;
}

std::string with_bracketed_unit(const std::string& name, const std::string& unit) {
  if (unit.empty() || unit == "1") return name;
  return name + (name.empty() ? "[" : " [") + unit + "]";
}

}  // namespace sensim
