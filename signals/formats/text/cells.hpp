// Classifies the cells of a text table, and parses their numbers.
#pragma once

#include <optional>
#include <string_view>

namespace sensim::formats {

enum class Kind { empty, number, stamp, text };

/// A cell such as `-1,5`, `12:00:01` or `p=12.5 kPa`. A mark for a missing sample, such as `NaN`, is empty.
struct Cell {
  Kind kind = Kind::empty;
  std::string_view tag;   ///< the `p` of `p=12.5`
  std::string_view body;  ///< the number or the stamp
  std::string_view unit;

  bool is_value() const { return kind == Kind::number || kind == Kind::stamp; }
};

Cell classify(std::string_view text);

/// The characters of a number that `text` starts with, whichever its decimal mark.
std::string_view leading_numeral(std::string_view text);

/// Reads a number with the decimal mark `mark`. The other mark, spaces and `'` may group its thousands.
std::optional<double> to_number(std::string_view numeral, char mark);

/// The fast path for a finite number without grouping. If `mark` is zero, it must have no decimal mark either.
bool read_plain_number(std::string_view text, char mark, double& value);

/// Returns the decimal mark if only one makes `numeral` a number. Returns zero if it is ambiguous, as for `12` and
/// `1,234`.
char evident_mark(std::string_view numeral);

}  // namespace sensim::formats
