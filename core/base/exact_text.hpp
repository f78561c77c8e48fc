#pragma once

#include <fmt/core.h>

#include <string>

namespace sensim {

/// A number with its unit, as a diagram reads it back without loss.
inline std::string exact_text(double value, const std::string& unit) {
  if (unit.empty()) return fmt::format("{}", value);
  // In brackets a unit cannot be taken for a name of the diagram.
  const bool is_compound = unit.find_first_of("*/") != std::string::npos;
  return fmt::format("{} {}", value, is_compound ? "(" + unit + ")" : unit);
}

/// `NAME: VALUE UNIT`, as it stands under `set` in a file of saved values.
inline std::string saved_value(const std::string& name, double value, const std::string& unit) {
  return name + ": " + exact_text(value, unit);
}

}  // namespace sensim
