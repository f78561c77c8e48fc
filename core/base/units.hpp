// Dimensions, units and their spellings. Inside sensim every value is in SI.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/diagnostic.hpp"

namespace sensim {

/// Exponents of kg, m, s, A, K, mol and cd. They may be fractions, as under a square root.
struct Dimension {
  std::array<float, 7> exponents{};

  friend bool operator==(const Dimension& a, const Dimension& b);
  friend Dimension operator*(Dimension a, const Dimension& b);
  friend Dimension operator/(const Dimension& a, const Dimension& b) { return a * b.power(-1); }
  Dimension power(double exponent) const;
  bool is_none() const { return *this == Dimension{}; }
  /// True of seconds to any power, zero included.
  bool is_only_time() const;
};

inline constexpr Dimension time_dimension{{0, 0, 1}};

/// What a rate counts. Hz and rad/s have one dimension, yet one given for the other is wrong by 2 pi.
enum class Turn : std::uint8_t { unsaid, cycles, radians };

struct Unit {
  std::string text;  ///< as it is shown; empty for a plain number
  Dimension dimension;
  double scale = 1;
  double offset = 0;  ///< of degC and degF alone
  Turn turn = Turn::unsaid;

  double to_si(double value) const { return value * scale + offset; }
  double from_si(double value) const { return (value - offset) / scale; }
};

/// Reads `kPa`, `mmHg*s/mL`, `kg/(m*s^2)`, `1/s`, `%`, `µm`, `°C`, `mm Hg`.
std::optional<Unit> find_unit(std::string_view text);

/// As `find_unit`, but refuses what it cannot read.
Unit parse_unit(std::string_view text, const Location& where);

/// Advice on a text that is no unit.
std::string suggest_unit(std::string_view text);

/// The SI unit of a dimension under its usual name: `Pa`, `kg/s`, `N/m`.
Unit si_unit(const Dimension& dimension);

/// For messages: the SI unit, or "a plain number".
std::string describe(const Dimension& dimension);

/// For people to read: `0.04712 kPa`.
std::string with_unit(double value, const Unit& unit);

/// Refuses cycles given for radians, or the reverse, and says what `value_si` would be in the unit wanted.
void require_same_turn(Turn given, const Unit& wanted, double value_si, const Location& where);

/// True of seconds and of plain numbers, but not of ms or %, for which a bare 5 could mean two things.
bool takes_bare_numbers(const Unit& unit);

/// A number as it was written, with its unit.
struct Quantity {
  double value = 0;
  Unit unit;

  double si() const { return unit.to_si(value); }
};

/// Reads `15 mm`, `-3`, `40kPa`, whatever the locale.
Quantity parse_quantity(std::string_view text, const Location& where);

/// The SI value of a quantity that must convert to `wanted`. Only zero and seconds may be bare numbers.
double value_in_si(const Quantity& quantity, const Unit& wanted, const Location& where);

}  // namespace sensim
