#include "core/base/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numbers>
#include <vector>

#include "core/base/pressure_reference.hpp"
#include "core/base/typography.hpp"

namespace sensim {
namespace {

constexpr double pi = std::numbers::pi;
constexpr Dimension none{};
constexpr Dimension mass{{1}};
constexpr Dimension length_dimension{{0, 1}};
constexpr Dimension volume{{0, 3}};
constexpr Dimension rate{{0, 0, -1}};
constexpr Dimension temperature{{0, 0, 0, 0, 1}};
constexpr Dimension pressure{{1, -1, -2}};
constexpr Dimension pressure_time{{1, -1, -1}};
constexpr Dimension force{{1, 1, -2}};
constexpr Dimension resistance{{1, 2, -3, -2}};

struct Symbol {
  std::string_view name;
  Dimension dimension;
  double scale = 1;
  bool takes_prefix = false;
  Turn turn = Turn::unspecified;
  double offset = 0;
};

constexpr auto symbols = std::to_array<Symbol>({
    {"m", length_dimension, 1, true},
    {"g", mass, 1e-3, true},
    {"s", time_dimension, 1, true},
    {"A", {{0, 0, 0, 1}}, 1, true},
    {"K", temperature, 1, true},
    {"mol", {{0, 0, 0, 0, 0, 1}}, 1, true},
    {"cd", {{0, 0, 0, 0, 0, 0, 1}}, 1, true},
    {"Hz", rate, 1, true, Turn::cycles},
    {"N", force, 1, true},
    {"Pa", pressure, 1, true},
    {"J", {{1, 2, -2}}, 1, true},
    {"W", {{1, 2, -3}}, 1, true},
    {"C", {{0, 0, 1, 1}}, 1, true},
    {"V", {{1, 2, -3, -1}}, 1, true},
    {"F", {{-1, -2, 4, 2}}, 1, true},
    {"ohm", resistance, 1, true},
    {"Ohm", resistance, 1, true},
    {"\u03A9", resistance, 1, true},
    {"\u2126", resistance, 1, true},
    {"S", {{-1, -2, 3, 2}}, 1, true},
    {"H", {{1, 2, -2, -2}}, 1, true},
    {"Wb", {{1, 2, -2, -1}}, 1, true},
    {"T", {{1, 0, -2, -1}}, 1, true},
    {"L", volume, 1e-3, true},
    {"l", volume, 1e-3, true},
    {"bar", pressure, 1e5, true},
    {"rad", none, 1, true, Turn::radians},
    {"deg", none, pi / 180, false, Turn::radians},
    {"°", none, pi / 180, false, Turn::radians},
    {"min", time_dimension, 60},
    {"h", time_dimension, 3600},
    {"day", time_dimension, 86400},
    {"bpm", rate, 1.0 / 60, false, Turn::cycles},
    {"rpm", rate, 1.0 / 60, false, Turn::cycles},
    {"mmHg", pressure, 133.322387415},
    {"cmH2O", pressure, 98.0665},
    {"mmH2O", pressure, 9.80665},
    {"Torr", pressure, 101325.0 / 760},
    {"atm", pressure, 101325},
    {"psi", pressure, 6894.757293168},
    {"dyn", force, 1e-5},
    {"cP", pressure_time, 1e-3},
    {"inch", length_dimension, 0.0254},
    {"%", none, 0.01},
    {"percent", none, 0.01},
    {"ppm", none, 1e-6},
    {"degC", temperature, 1, false, Turn::unspecified, 273.15},
    {"°C", temperature, 1, false, Turn::unspecified, 273.15},
    {"degF", temperature, 5.0 / 9, false, Turn::unspecified, 459.67 * 5 / 9},
    {"°F", temperature, 5.0 / 9, false, Turn::unspecified, 459.67 * 5 / 9},
});

struct Prefix {
  std::string_view name;
  double scale;
};

// Micro has three spellings: u, the micro sign and the Greek letter.
constexpr auto prefixes = std::to_array<Prefix>({{"f", 1e-15},
                                                 {"p", 1e-12},
                                                 {"n", 1e-9},
                                                 {"u", 1e-6},
                                                 {"\u00B5", 1e-6},
                                                 {"\u03BC", 1e-6},
                                                 {"m", 1e-3},
                                                 {"c", 1e-2},
                                                 {"d", 1e-1},
                                                 {"h", 1e2},
                                                 {"k", 1e3},
                                                 {"M", 1e6},
                                                 {"G", 1e9},
                                                 {"T", 1e12}});

std::optional<Unit> find_symbol(std::string_view name) {
  for (const Symbol& symbol : symbols) {
    if (symbol.name == name) return Unit{{}, symbol.dimension, symbol.scale, symbol.offset, symbol.turn};
  }
  for (const Prefix& prefix : prefixes) {
    if (!name.starts_with(prefix.name)) continue;
    for (const Symbol& symbol : symbols) {
      if (symbol.takes_prefix && symbol.name == name.substr(prefix.name.size())) {
        return Unit{{}, symbol.dimension, prefix.scale * symbol.scale, 0, symbol.turn};
      }
    }
  }
  return std::nullopt;
}

bool take(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::optional<double> take_number(std::string_view& text) {
  double value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault != std::errc{} || !std::isfinite(value)) return std::nullopt;
  text.remove_prefix(end - text.data());
  return value;
}

std::optional<Unit> take_product(std::string_view& text, int depth);

std::optional<Unit> take_factor(std::string_view& text, int depth) {
  constexpr int deepest = 8;  // levels of brackets; bounds the recursion
  const bool is_root = take(text, "√") || (text.starts_with("sqrt(") && take(text, "sqrt"));
  std::optional<Unit> unit;
  if (take(text, "(")) {
    if (depth < deepest) unit = take_product(text, depth + 1);
    if (!take(text, ")")) return std::nullopt;
  } else {
    const std::string_view name = text.substr(0, text.find_first_of("*/^()"));
    text.remove_prefix(name.size());
    unit = name == "1" ? Unit{} : find_symbol(name);
  }
  if (unit && is_root) unit = Unit{{}, unit->dimension.power(0.5), std::sqrt(unit->scale)};
  if (!unit || !take(text, "^")) return unit;
  const std::optional<double> exponent = take_number(text);
  if (!exponent) return std::nullopt;
  return Unit{{}, unit->dimension.power(*exponent), std::pow(unit->scale, *exponent)};
}

std::optional<Unit> take_product(std::string_view& text, int depth) {
  std::optional<Unit> unit = take_factor(text, depth);
  while (unit && (text.starts_with('*') || text.starts_with('/'))) {
    const bool divides = text.front() == '/';
    text.remove_prefix(1);
    const std::optional<Unit> next = take_factor(text, depth);
    if (!next) return std::nullopt;
    // Within a product a degree Celsius is a temperature difference, so the offset is dropped.
    unit = divides ? Unit{{}, unit->dimension / next->dimension, unit->scale / next->scale, 0, unit->turn}
                   : Unit{{}, unit->dimension * next->dimension, unit->scale * next->scale, 0, unit->turn};
  }
  return unit;
}

std::string_view trimmed(std::string_view text) {
  while (const std::size_t space = space_length(text)) text.remove_prefix(space);
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

// The result can follow a number in an expression, where `sqrt` of anything but Hz would be the function.
std::string plain_spelling(std::string_view written) {
  constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({{"mm Hg", "mmHg"},
                                                                                           {"m H2O", "mH2O"},
                                                                                           {"m H₂O", "mH2O"},
                                                                                           {"H₂O", "H2O"},
                                                                                           {"·", "*"},
                                                                                           {"⋅", "*"},
                                                                                           {"²", "^2"},
                                                                                           {"³", "^3"},
                                                                                           {"⁻¹", "^-1"},
                                                                                           {"⁻²", "^-2"},
                                                                                           {"⁻³", "^-3"},
                                                                                           {"sqrt(Hz)", "sqrt(Hz)"},
                                                                                           {"sqrt(", "√("},
                                                                                           {"℃", "°C"},
                                                                                           {"ºC", "°C"},
                                                                                           {"percent", "%"}});
  const std::string spaced = with_plain_minus(with_plain_spaces(written));
  std::string_view text = trimmed(spaced);
  std::string plain;
  while (!text.empty()) {
    const auto* found = std::ranges::find_if(spellings, [&](const auto& pair) { return take(text, pair.first); });
    if (found != spellings.end()) {
      plain += found->second;
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

// Whether the bracket that opens the text closes at its end.
bool is_bracketed(std::string_view text) {
  int open = 0;
  const auto closes = [&](char c) { return (open += c == '(' ? 1 : (c == ')' ? -1 : 0)) == 0; };
  return text.starts_with('(') && std::ranges::find_if(text, closes) == text.end() - 1;
}

std::string base_spelling(const Dimension& dimension) {
  constexpr std::array<std::string_view, 7> names{"kg", "m", "s", "A", "K", "mol", "cd"};
  std::string above;
  std::string below;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const double exponent = std::round(dimension.exponents[i] * 1e4) / 1e4;
    if (exponent == 0) continue;
    const std::string factor =
        std::abs(exponent) == 1 ? std::string(names[i]) : fmt::format("{}^{:g}", names[i], std::abs(exponent));
    if (exponent < 0) {
      below += "/" + factor;
    } else {
      above += above.empty() ? factor : "*" + factor;
    }
  }
  return above.empty() && !below.empty() ? "1" + below : above + below;
}

}  // namespace

bool operator==(const Dimension& a, const Dimension& b) {
  return std::ranges::equal(a.exponents, b.exponents,
                            [](float x, float y) { return std::abs(x - y) < Dimension::exponent_tolerance; });
}

Dimension operator*(Dimension a, const Dimension& b) {
  for (std::size_t i = 0; i < a.exponents.size(); ++i) a.exponents[i] += b.exponents[i];
  return a;
}

Dimension Dimension::power(double exponent) const {
  Dimension result = *this;
  for (float& each : result.exponents) each *= static_cast<float>(exponent);
  return result;
}

bool Dimension::is_only_time() const { return *this == time_dimension.power(exponents[2]); }

std::optional<Unit> find_unit(std::string_view text) {
  std::string plain = plain_spelling(text);
  if (plain.empty() || plain == "1") return Unit{};
  if (plain.front() == '/') plain.insert(plain.begin(), '1');
  std::string_view rest = plain;
  std::optional<Unit> unit = take_product(rest, 0);
  if (!unit || !rest.empty() || !std::isnormal(unit->scale)) return std::nullopt;
  // No real unit comes near this, and much larger exponents could not be compared in single precision.
  constexpr float largest_exponent = 1000;
  const auto is_in_range = [](float exponent) { return std::abs(exponent) <= largest_exponent; };
  if (!std::ranges::all_of(unit->dimension.exponents, is_in_range)) return std::nullopt;
  if (unit->dimension != rate) unit->turn = Turn::unspecified;
  unit->text = is_bracketed(plain) ? plain.substr(1, plain.size() - 2) : plain;
  return unit;
}

Unit parse_unit(std::string_view text, const Location& where) {
  if (std::optional<Unit> unit = find_unit(text)) return *unit;
  refuse(where, fmt::format("'{}' is not a unit", text), suggest_unit(text));
}

std::string suggest_unit(std::string_view text) {
  if (const std::optional<std::string> advice = pressure_reference_advice(text)) return *advice;
  const std::size_t digit = text.find_first_of("234");
  if (digit != std::string_view::npos) {
    const std::string raised = fmt::format("{}^{}", text.substr(0, digit), text.substr(digit));
    if (find_unit(raised)) return fmt::format("Did you mean '{}'?", raised);
  }
  std::vector<std::string> known{"kPa", "MPa", "mm", "um", "ms", "us", "kg", "mL", "kHz", "mV"};
  for (const Symbol& symbol : symbols) known.emplace_back(symbol.name);
  const std::string nearest = suggest(text, known);
  return nearest.starts_with("Did") ? nearest : "Units are written as in kPa, m^3/s or mmHg*s/mL.";
}

Unit si_unit(const Dimension& dimension) {
  static const std::vector<Unit> named = [] {
    std::vector<Unit> units;
    for (const char* text : {"Pa",   "N",    "J",    "W",    "C",    "V",    "F",      "ohm",      "S",     "H",
                             "Pa/s", "Pa*s", "1/Pa", "N/m",  "V/s",  "V*s",  "V/Pa",   "Pa/V",     "1/V",   "V/m",
                             "m/V",  "V/K",  "A/W",  "m/Pa", "Pa/m", "Pa^2", "m^3/Pa", "Pa*s/m^3", "J/kg/K"}) {
      units.push_back(*find_unit(text));
    }
    return units;
  }();
  const auto found = std::ranges::find(named, dimension, &Unit::dimension);
  return found != named.end() ? *found : Unit{base_spelling(dimension), dimension};
}

std::string describe(const Dimension& dimension) {
  return dimension.is_none() ? "a plain number" : si_unit(dimension).text;
}

std::string with_unit(double value, const Unit& unit) {
  return fmt::format("{:.6g}{}{}", value, unit.text.empty() ? "" : " ", unit.text);
}

void require_same_turn(Turn given, const Unit& wanted, double value_si, const Location& where) {
  if (given == Turn::unspecified || wanted.turn == Turn::unspecified || given == wanted.turn) return;
  const bool radians = given == Turn::radians;
  refuse(where, fmt::format("this counts {}, where {} is wanted", radians ? "radians" : "cycles", wanted.text),
         fmt::format("The same rate is {:.6g} {}.",
                     wanted.from_si(radians ? value_si / (2 * pi) : value_si * 2 * pi), wanted.text));
}

Quantity parse_quantity(std::string_view text, const Location& where) {
  const std::string plain = with_plain_minus(with_plain_spaces(text));
  std::string_view rest = trimmed(plain);
  if (!rest.starts_with("+-")) take(rest, "+");
  const std::optional<double> value = take_number(rest);
  if (!value) refuse(where, fmt::format("'{}' is not a number", text), "Write a number and its unit, as in 15 mm.");
  if (rest.size() > 1 && rest[0] == ',' && std::isdigit(static_cast<unsigned char>(rest[1])) != 0) {
    refuse(where, fmt::format("'{}' has a comma in its number", text), "Write decimals with a point.");
  }
  return {*value, parse_unit(trimmed(rest), where)};
}

bool takes_bare_numbers(const Unit& unit) {
  return unit.scale == 1 && (unit.dimension.is_none() || unit.dimension == time_dimension);
}

double value_in_si(const Quantity& quantity, const Unit& wanted, const Location& where) {
  const bool bare = quantity.unit.text.empty();
  if (bare && (quantity.value == 0 || takes_bare_numbers(wanted))) return quantity.value;
  if (bare || quantity.unit.dimension != wanted.dimension) {
    refuse(where,
           fmt::format("this is {}, where {} is wanted", bare ? "a bare number" : "in " + quantity.unit.text,
                       wanted.text.empty() ? "a plain number" : wanted.text),
           fmt::format("Write it as in {:g}{}{}.", quantity.value, wanted.text.empty() ? "" : " ", wanted.text));
  }
  require_same_turn(quantity.unit.turn, wanted, quantity.si(), where);
  return quantity.si();
}

}  // namespace sensim
