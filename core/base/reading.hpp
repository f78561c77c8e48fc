#pragma once

#include <limits>
#include <optional>

#include "core/base/result_table.hpp"
#include "core/base/units.hpp"

namespace sensim {

/// One named number that a measure or a study gives, with its limits.
struct Reading {
  std::string name;
  Unit unit;
  std::optional<double> min;  ///< in SI, as are `max` and `value`
  std::optional<double> max;
  double value = std::numeric_limits<double>::quiet_NaN();  ///< NaN where there is none
  std::vector<std::string> words;                           ///< of a class, whose value is an index among them

  /// Returns nothing where there are no limits. A missing value keeps no limit.
  std::optional<bool> passes() const {
    if (!min && !max) return std::nullopt;
    return value >= min.value_or(value) && value <= max.value_or(value);
  }
  /// The value in `unit`.
  double shown() const { return unit.from_si(value); }
  /// The value with its unit, or its word.
  std::string text() const { return words.empty() ? with_unit(shown(), unit) : column().word(value); }
  Column column() const { return {name, unit.text, words}; }
};

}  // namespace sensim
