#include "core/base/pressure_reference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/base/units.hpp"

namespace sensim {
namespace {

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

// Data sheets often write PSI and BAR in capitals.
std::optional<Unit> find_pressure_unit(std::string_view text) {
  const std::string lower = in_lower_case(text);
  std::optional<Unit> unit = find_unit(lower == "psi" || lower == "bar" ? lower : text);
  return unit && unit->dimension == find_unit("Pa")->dimension ? unit : std::nullopt;
}

std::optional<std::string> advice_on_factor(std::string_view factor, bool stands_alone) {
  constexpr std::array<std::string_view, 9> marks{"gauge", "gage",         "g",    "absolute", "abs",
                                                  "a",     "differential", "diff", "d"};
  factor = factor.substr(0, factor.find_last_not_of(") ") + 1);
  for (const std::string_view mark : marks) {
    if (!in_lower_case(factor).ends_with(mark)) continue;
    const std::string_view rest = factor.substr(0, factor.size() - mark.size());
    const std::optional<Unit> unit = find_pressure_unit(rest.substr(0, rest.find_last_not_of("( _") + 1));
    if (!unit) continue;
    if (!stands_alone || mark[0] == 'd') {
      return fmt::format("Write '{}' for the pressure: a difference has no reference.", unit->text);
    }
    if (mark[0] == 'g') {
      return fmt::format(
          "Write '{}': the pressures of ports and blocks are gauge pressures already. Where an absolute pressure "
          "is "
          "needed, add env.pressure.",
          unit->text);
    }
    return fmt::format(
        "The pressures of ports and blocks are gauge pressures, so subtract the ambient one: '... {0} - "
        "env.pressure'. Where an absolute pressure is needed, as for the environment, write '{0}' alone.",
        unit->text);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> pressure_reference_advice(std::string_view unit) {
  for (std::size_t start = 0; start < unit.size();) {
    const std::size_t end = std::min(unit.find_first_of("*/", start), unit.size());
    const std::size_t first = std::min(unit.find_first_not_of('(', start), end);
    const bool stands_alone = end - start == unit.size();
    if (auto advice = advice_on_factor(unit.substr(first, end - first), stands_alone)) return advice;
    start = end + 1;
  }
  return std::nullopt;
}

}  // namespace sensim
