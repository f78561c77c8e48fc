#include "report/text.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>

namespace sensim {
namespace {

constexpr char32_t replacement = 0xFFFD;

// The widths of Helvetica's characters from the space to the tilde, in hundredths of the font size.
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

// Decodes one UTF-8 character. An invalid sequence yields U+FFFD and consumes one byte.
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

// The width of a character, as a fraction of the font size.
double width_of(char32_t code) {
  if (code >= ' ' && code <= '~') return ascii_widths[code - ' '] / 100.0;
  if (is_space(code)) return width_of(' ');
  if (code == U'²' || code == U'³' || code == U'¹' || code == U'·' || (code >= U'⁰' && code <= U'ₜ')) return 0.42;
  if (std::u32string_view(U"ÆŒЖФШЩЫЮМ—‰").find(code) != std::u32string_view::npos) return 1;
  if (std::u32string_view(U"æœжфшщыю").find(code) != std::u32string_view::npos) return 0.85;
  if ((code >= U'ß' && code <= U'ÿ') || (code >= U'а' && code <= U'џ')) return 0.59;
  // The CJK blocks, whose characters are full-width, begin here.
  constexpr char32_t first_wide = 0x2E80;
  return code < first_wide && code != U'\u2003' && code != U'…' ? 0.7 : 1.05;
}

bool ends_in_digit(std::string_view text) { return !text.empty() && text.back() >= '0' && text.back() <= '9'; }

// Where to break a full line. The first choice is after a space that does not separate a number from its unit, then
// after any space, slash or multiplication dot, and last the end of the line.
std::size_t best_break(std::string_view line) {
  // A break in the first third would leave the line nearly empty.
  const auto is_late = [&](std::size_t at) { return at != std::string::npos && 3 * at >= line.size(); };
  for (std::size_t at = line.rfind(' '); is_late(at); at = line.rfind(' ', at - 1)) {
    if (!ends_in_digit(line.substr(0, at))) return at + 1;
  }
  for (const std::string_view mark : {" ", "/", "·"}) {
    if (const std::size_t at = line.rfind(mark); is_late(at)) return at + mark.size();
  }
  return line.size();
}

bool in_word(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter > 127;
}

// Rewrites `1/V/s` as `V^-1*s^-1`, since a 1 that follows a number reads as one of its digits.
std::string without_leading_one(std::string_view unit) {
  const auto is_plain = [](unsigned char letter) { return letter == '/' || in_word(letter); };
  if (!unit.starts_with("1/") || !std::ranges::all_of(unit, is_plain)) return std::string(unit);
  std::string powers;
  for (const char letter : unit.substr(2)) powers += letter == '/' ? "^-1*" : std::string(1, letter);
  return powers + "^-1";
}

// Replaces operators, Greek names and one-digit powers by their printed forms. `written` is either a unit alone
// (`is_unit`) or text that contains no unit.
std::string respelt(std::string_view written, bool is_unit) {
  std::string text;
  while (!written.empty()) {
    const std::size_t size = std::max<std::size_t>(std::ranges::find_if_not(written, in_word) - written.begin(), 1);
    const bool is_pair = written.starts_with("<=") || written.starts_with(">=") || written.starts_with("+- ");
    const std::string_view word = written.substr(0, is_pair ? 2 : size);
    written.remove_prefix(word.size());
    const auto* sign = std::ranges::find(printed_signs, word, &Spelling::first);
    const auto* unit = std::ranges::find(printed_units, word, &Spelling::first);
    const bool negative = written.starts_with('-');
    const std::string_view power = written.substr(negative ? 1 : 0);
    if (word == "^" && !power.empty() && power[0] >= (negative ? '1' : '2') && power[0] <= '9' &&
        (power.size() == 1 || !in_word(power[1]))) {
      text += superscript(negative ? '0' - power[0] : power[0] - '0');
      written = power.substr(1);
    } else {
      text += sign != printed_signs.end()              ? sign->second
              : is_unit && unit != printed_units.end() ? unit->second
                                                       : word;
    }
  }
  return text;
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
  const std::vector<std::string> lines = wrapped(text, size, width, 1);
  return lines.empty() ? "" : lines[0];
}

std::vector<std::string> wrapped(std::string_view text, double size, double width, std::size_t most_lines) {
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
    if (lines.size() == most_lines) {
      line += "…";
      break;
    }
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

std::string typeset_unit(const std::string& unit) { return respelt(without_leading_one(unit), true); }

// A unit is recognised as a word that follows a number and a space. It contains no space itself.
std::string typeset(std::string_view written) {
  std::string text;
  std::size_t done = 0;
  for (std::size_t space = 0; (space = written.find(' ', space + 1)) != std::string_view::npos;) {
    const std::size_t end = std::min(written.find_first_of(" ,]", space + 1), written.size());
    const std::string unit(written.substr(space + 1, end - space - 1));
    if (!ends_in_digit(written.substr(0, space)) || unit.empty() || !in_word(unit[0])) continue;
    text += respelt(written.substr(done, space + 1 - done), false) + typeset_unit(unit);
    done = end;
  }
  return text + respelt(written.substr(done), false);
}

std::string with_bracketed_unit(const std::string& name, const std::string& unit) {
  if (unit.empty() || unit == "1") return name;
  return name + (name.empty() ? "[" : " [") + typeset_unit(unit) + "]";
}

}  // namespace sensim
