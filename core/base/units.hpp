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
  /// Exponents closer than this are equal, which absorbs the rounding error of fractional powers.
  static constexpr float exponent_tolerance = 1e-4F;

  std::array<float, 7> exponents{};

  friend bool operator==(const Dimension& a, const Dimension& b);
  friend Dimension operator*(Dimension a, const Dimension& b);
  friend Dimension operator/(const Dimension& a, const Dimension& b) { return a * b.power(-1); }
  Dimension power(double exponent) const;
  bool is_none() const { return *this == Dimension{}; }
  /// Whether this is a power of time, including the zeroth.
  bool is_only_time() const;
};

inline constexpr Dimension time_dimension{{0, 0, 1}};

/// Whether a frequency counts cycles or radians. Hz and rad/s have the same dimension, but differ by 2 pi.
enum class Turn : std::uint8_t { unspecified, cycles, radians };

struct Unit {
  std::string text;  ///< as it is shown; empty for a plain number
  Dimension dimension;
  double scale = 1;
  double offset = 0;  ///< in kelvin; non-zero only for degC and degF
  Turn turn = Turn::unspecified;

  double to_si(double value) const { return value * scale + offset; }
  double from_si(double value) const { return (value - offset) / scale; }
};

/// Parses a unit such as `kPa`, `mmHg*s/mL`, `kg/(m*s^2)`, `1/s`, `%`, `µm`, `°C` or `mm Hg`. Returns nothing if
/// the text is not a unit. An empty text or `1` is a plain number.
std::optional<Unit> find_unit(std::string_view text);

/// As `find_unit`, but throws `InputError` at `where` if the text is not a unit.
Unit parse_unit(std::string_view text, const Location& where);

/// Returns advice for a text that is not a unit, such as the nearest known spelling.
std::string suggest_unit(std::string_view text);

/// The SI unit of a dimension under its usual name: `Pa`, `kg/s`, `N/m`.
Unit si_unit(const Dimension& dimension);

/// Names a dimension for a message: its SI unit, or "a plain number".
std::string describe(const Dimension& dimension);

/// Formats a value that is already in `unit` to six significant digits, as in `0.04712 kPa`.
std::string with_unit(double value, const Unit& unit);

/// Throws `InputError` if cycles are given for radians, or the reverse. The message converts `value_si` to the unit
/// wanted.
void require_same_turn(Turn given, const Unit& wanted, double value_si, const Location& where);

/// Whether a value for this unit may be written without one. That is true of seconds and plain numbers, but not of
/// ms or %, for which a bare 5 would be ambiguous.
bool takes_bare_numbers(const Unit& unit);

/// A number as it was written, with its unit.
struct Quantity {
  double value = 0;
  Unit unit;

  double si() const { return unit.to_si(value); }
};

/// Parses a quantity such as `15 mm`, `-3` or `40kPa`, whatever the locale. Throws `InputError` if it is not one.
Quantity parse_quantity(std::string_view text, const Location& where);

/// Returns the SI value of a quantity, and throws `InputError` if it cannot be converted to `wanted`. A number
/// without a unit is accepted only if it is zero or if `takes_bare_numbers(wanted)`.
double value_in_si(const Quantity& quantity, const Unit& wanted, const Location& where);

}  // namespace sensim
