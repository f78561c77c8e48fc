// Interprets the column headings and settings that instruments write: names, units and time bases.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/units.hpp"

namespace sensim::formats {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Removes control characters and spaces of any width from both ends.
std::string_view trim(std::string_view text);

/// Returns valid UTF-8, with control characters and typographic spaces replaced by plain spaces. Bytes that are not
/// UTF-8 are read as Latin-1.
std::string printable(std::string_view bytes);

/// Converts only unaccented Latin letters and Cyrillic ones.
std::string lower_case(std::string_view text);

/// Returns the extension in lower case: `.csv` for `LOG.CSV`.
std::string ending_of(const std::string& path);

/// Returns the text in lower case without spaces and punctuation, so that `Delta_X` matches `delta x`.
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

/// Strips the brackets from `[kPa]` or `(kPa)`, and returns any other text as it is.
std::string_view unbracketed(std::string_view text);

/// As `find_unit`, with the spellings of instruments too: `Volt`, `sec`, `кПа`, `counts`.
std::optional<Unit> known_unit(std::string_view text);

/// As `known_unit` where only time can be meant, so that `mS` is a millisecond. Empty text means seconds.
std::optional<Unit> known_time_unit(std::string_view text);

/// Finds the unit in a name such as `TimeMs`, `run_time_min` or `Seconds`, for a column that is known to be time.
std::optional<Unit> time_unit_in_name(std::string_view name);

enum class TimeHint { none, weak, strong };

/// Tells how strongly a label suggests time: strongly for `Time` or `Czas`, and weakly for `X`, `Rise time` or
/// `RR [ms]`, which may be something else.
TimeHint time_hint(const Label& label);

/// Returns true for the label of a row counter, such as `Sample`, `Index` or `No.`.
bool names_counter(const Label& label);

/// The times of evenly spaced rows, as a header states them.
struct TimeBase {
  std::optional<double> interval;  ///< in seconds
  double start = 0;
  std::string source;  ///< the key that gave the interval
  int rank = 0;        ///< the priority of that key, where several give an interval

  /// Applies a setting such as `Sample rate`, `Delta_X (ms)` or `X0`. Returns false for any other key.
  bool note(std::string_view key, double value, std::string_view unit);
};

}  // namespace sensim::formats
