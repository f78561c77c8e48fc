#include "core/symbolic/operation.hpp"

#include <array>
#include <bit>
#include <numbers>

namespace sensim {
namespace {

// The finaliser of SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
std::uint64_t scramble(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15U;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
  return x ^ (x >> 31U);
}

double uniform(std::uint64_t bits) { return (static_cast<double>(bits >> 11U) + 0.5) * 0x1p-53; }

}  // namespace

std::string_view spelling(Op op) {
  constexpr auto names = std::to_array<std::string_view>(
      {"",     "t",     "nudge", "",       "",     "",     "pre",  "held",  "-",       "sqrt", "exp",   "log",
       "sin",  "cos",   "tan",   "asin",   "acos", "atan", "sinh", "cosh",  "tanh",    "erf",  "abs",   "floor",
       "not ", " + ",   " - ",   "*",      "/",    "^",    "*",    "atan2", "min",     "max",  " < ",   " <= ",
       " == ", " and ", " or ",  "random", "if",   "",     "",     "",      "segment", "knot", "lookup"});
  static_assert(names.size() == static_cast<std::size_t>(Op::curve_value) + 1);
  return names[static_cast<std::size_t>(op)];
}

double normal_number(double seed, double place) {
  if (std::isunordered(seed, place)) return not_a_number;
  // Adding zero makes -0 and 0 one number.
  const auto bits = [](double x) { return std::bit_cast<std::uint64_t>(x + 0.0); };
  const std::uint64_t first = scramble(scramble(bits(seed)) ^ scramble(~bits(place)));
  return std::sqrt(-2 * std::log(uniform(first))) * std::cos(2 * std::numbers::pi * uniform(scramble(first)));
}

}  // namespace sensim
