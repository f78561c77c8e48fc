// The words that instruments put above their numbers: names, units and time bases.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/units.hpp"

namespace sensim::formats {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Without control characters and spaces of any width at either end.
std::string_view trim(std::string_view text);

/// UTF-8 with plain spaces for control characters and typeset spaces. Other bytes are taken for Latin-1.
std::string printable(std::string_view bytes);

/// Of Latin letters without accents, and of Cyrillic ones.
std::string lower_case(std::string_view text);

/// `.csv` for `LOG.CSV`.
std::string ending_of(const std::string& path);

/// Lower case without spaces and punctuation, so that `Delta_X` is `delta x`.
std::string key_of(std::string_view text);

/// True if `word` is one of `words`, which spaces separate.
bool is_among(std::string_view word, std::string_view words);

struct Label {
  std::string name;
  std::string unit;     ///< as the file spells it
  std::string heading;  ///< both, as the file has them
};

/// Finds the unit in `p [kPa]`, `p (kPa)`, `p / kPa`, `p, kPa`, `p in kPa` and `p_kPa`.
Label split_heading(std::string_view heading);

/// The inside of `[kPa]` or `(kPa)`; any other text as it is.
std::string_view unbracketed(std::string_view text);

/// As `find_unit`, with the spellings of instruments too: `Volt`, `sec`, `кПа`, `counts`.
std::optional<Unit> known_unit(std::string_view text);

/// As `known_unit` where only time can be meant, so that `mS` is a millisecond. No unit is seconds.
std::optional<Unit> known_time_unit(std::string_view text);

/// For a column that is known to be time: the unit in `TimeMs`, `run_time_min` or `Seconds`.
std::optional<Unit> time_unit_in_name(std::string_view name);

enum class TimeHint { none, weak, strong };

/// Strong for `Time` or `Czas`; weak for `X`, `Rise time` or `RR [ms]`, which may be something else.
TimeHint time_hint(const Label& label);

/// True of `Sample`, `Index` or `No.`.
bool names_counter(const Label& label);

/// The times of evenly spaced rows, as a header states them.
struct TimeBase {
  std::optional<double> interval;  ///< in seconds
  double start = 0;
  std::string source;  ///< the key that gave the interval
  int rank = 0;        ///< of that key

  /// Takes up a setting such as `Sample rate`, `Delta_X (ms)` or `X0`. False for any other.
  bool note(std::string_view key, double value, std::string_view unit);
};

}  // namespace sensim::formats
