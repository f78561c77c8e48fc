#include "signals/formats/text/cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "signals/formats/labels.hpp"
#include "signals/formats/stamps.hpp"

namespace sensim::formats {
namespace {

std::size_t length_of_any(std::string_view text, std::initializer_list<std::string_view> starts) {
  const auto* found = std::ranges::find_if(starts, [&](std::string_view start) { return text.starts_with(start); });
  return found != starts.end() ? found->size() : 0;
}

std::size_t length_of_sign(std::string_view text) { return length_of_any(text, {"-", "+", "\u2212", "\u2013"}); }

std::size_t length_of_grouping(std::string_view text) {
  return length_of_any(text, {".", ",", " ", "'", "\u00A0", "\u2009", "\u202F", "\u2019"});
}

std::size_t length_of_digits(std::string_view text) {
  return std::ranges::find_if_not(text, is_digit) - text.begin();
}

// Fortran writes its exponents with a D.
std::size_t length_of_exponent(std::string_view text) {
  if (length_of_any(text, {"e", "E", "D", "d"}) == 0) return 0;
  const std::size_t sign = length_of_sign(text.substr(1));
  const std::size_t digits = length_of_digits(text.substr(1 + sign));
  return digits == 0 || (sign == 0 && text[0] != 'e' && text[0] != 'E') ? 0 : 1 + sign + digits;
}

bool read_whole(std::string_view text, double& value) {
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  return fault == std::errc{} && end == text.data() + text.size() && std::isfinite(value);
}

void move_sign(std::string_view& from, std::string& to) {
  const std::size_t length = length_of_sign(from);
  if (length > 0 && from.front() != '+') to += '-';
  from.remove_prefix(length);
}

std::size_t move_digits(std::string_view& from, std::string& to) {
  const std::size_t length = length_of_digits(from);
  to += from.substr(0, length);
  from.remove_prefix(length);
  return length;
}

bool marks_a_gap(std::string_view text) {
  return text.find_first_not_of("-*?.") == std::string::npos ||
         (text.size() <= 5 && is_among(lower_case(text), "nan -nan na n/a #n/a null none \u2014 \u2013"));
}

}  // namespace

std::string_view leading_numeral(std::string_view text) {
  std::size_t end = length_of_sign(text);
  bool any_digit = false;
  while (true) {
    const std::size_t joint =
        any_digit ? length_of_grouping(text.substr(end)) : length_of_any(text.substr(end), {".", ","});
    const std::size_t digits = length_of_digits(text.substr(end + joint));
    if (digits == 0) break;
    any_digit = true;
    end += joint + digits;
  }
  if (!any_digit) return {};
  if (text.substr(end).starts_with('.')) ++end;
  return text.substr(0, end + length_of_exponent(text.substr(end)));
}

std::optional<double> to_number(std::string_view numeral, char mark) {
  std::string plain;
  move_sign(numeral, plain);
  const bool may_group = !numeral.starts_with('0');
  const std::size_t leading = move_digits(numeral, plain);
  bool grouped = false;
  while (!numeral.starts_with(mark) && length_of_grouping(numeral) > 0) {
    numeral.remove_prefix(length_of_grouping(numeral));
    if (!may_group || leading == 0 || leading > 3 || move_digits(numeral, plain) != 3) return std::nullopt;
    grouped = true;
  }
  if (numeral.starts_with(mark)) {
    numeral.remove_prefix(1);
    plain += '.';
    move_digits(numeral, plain);
  }
  if (length_of_exponent(numeral) > 0 && !grouped) {
    numeral.remove_prefix(1);
    plain += 'e';
    move_sign(numeral, plain);
    move_digits(numeral, plain);
  }
  double value = 0;
  return numeral.empty() && read_whole(plain, value) ? std::optional(value) : std::nullopt;
}

bool read_plain_number(std::string_view text, char mark, double& value) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  if (mark == '.') return read_whole(text, value);
  std::array<char, 40> plain;
  if (text.size() > plain.size()) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '.') return false;
    plain[i] = text[i] == ',' && mark == ',' ? '.' : text[i];
  }
  return read_whole({plain.data(), text.size()}, value);
}

char evident_mark(std::string_view numeral) {
  const bool with_point = to_number(numeral, '.').has_value();
  if (with_point == to_number(numeral, ',').has_value()) return 0;
  return with_point ? '.' : ',';
}

Cell classify(std::string_view text) {
  if (double ignored = 0; read_plain_number(text, '.', ignored)) return {Kind::number, {}, text};
  if (marks_a_gap(text)) return {};
  if (parse_stamp(text)) return {Kind::stamp, {}, text};

  Cell cell{Kind::text};
  if (const std::size_t joint = text.find_first_of(":=");
      joint != std::string::npos && leading_numeral(text).empty()) {
    cell.tag = trim(text.substr(0, joint));
    text = trim(text.substr(joint + 1));
    if (!text.empty() && marks_a_gap(text)) return {Kind::empty, cell.tag};
    if (parse_stamp(text)) return {Kind::stamp, cell.tag, text};
  }
  cell.body = leading_numeral(text);
  cell.unit = trim(text.substr(cell.body.size()));
  if (!to_number(cell.body, '.') && !to_number(cell.body, ',')) return {Kind::text};
  if (!cell.unit.empty()) {
    const bool is_word = cell.unit.find_first_of("/(,;|\t-*#?.") != 0 && !is_digit(cell.unit.front());
    if (!is_word || cell.unit.find_first_of(",;|\t") != std::string::npos || !known_unit(cell.unit)) {
      return {Kind::text};
    }
  }
  cell.kind = Kind::number;
  return cell;
}

}  // namespace sensim::formats
