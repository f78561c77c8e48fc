#pragma once

#include <fmt/core.h>

#include <string>

namespace sensim {

/// A number with its unit, as a diagram reads it back without loss.
inline std::string written_value(double value, const std::string& unit) {
  if (unit.empty()) return fmt::format("{}", value);
  // In brackets a unit cannot be taken for a name of the diagram.
  const bool is_compound = unit.find_first_of("*/") != std::string::npos;
  return fmt::format("{} {}", value, is_compound ? "(" + unit + ")" : unit);
}

}  // namespace sensim
