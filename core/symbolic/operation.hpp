// The operations of expressions and of the tape, and the single definition of what each computes.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <string_view>

namespace sensim {

enum class Op : std::uint8_t {
  // Leaves. All but the first three carry an index.
  constant,
  time,
  time_resolution,  ///< a tiny time offset, so that rounding cannot leave a switch unchanged at its time event
  parameter,        ///< a tunable
  variable,
  discrete,  ///< a variable that only events assign
  previous,  ///< `pre(x)`
  held,      ///< the value of a switch, which changes only at events
  // One operand.
  negate,
  sqrt,
  exp,
  log,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  erf,
  abs,
  floor,
  logical_not,
  // Two operands.
  add,
  subtract,
  multiply,
  divide,
  power,
  chain,  ///< a*b, but 0 if either is 0, even against infinity or NaN; for derivatives of a branch not taken
  atan2,
  min,
  max,
  less,
  less_equal,
  equal,
  logical_and,
  logical_or,
  random,  ///< `normal_number(a, b)`
  // Three operands.
  select,
  multiply_add,       ///< a*b + c; only on the tape, as are the next two
  multiply_subtract,  ///< a*b - c
  subtract_product,   ///< c - a*b
  // Curve lookups; see `Curve`.
  segment,
  knot,
  curve_value,
};

constexpr int operand_count(Op op) {
  if (op <= Op::held) return 0;
  if (op <= Op::logical_not || op == Op::segment || op == Op::knot) return 1;
  return op >= Op::select && op <= Op::subtract_product ? 3 : 2;
}

constexpr bool reads_curve(Op op) { return op >= Op::segment; }

/// The function's name or the operator's sign.
std::string_view spelling(Op op);

/// Returns the standard normal deviate at index `place` of the pseudo-random sequence `seed`. It keeps no state.
double normal_number(double seed, double place);

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Evaluates any operation other than a leaf or a curve lookup. NaN propagates through min, max and comparisons, so
/// that a branch cannot hide a fault.
inline double apply(Op op, double a, double b, double c) {
  const auto truth = [&](bool holds) { return std::isunordered(a, b) ? not_a_number : (holds ? 1.0 : 0.0); };
  const auto is_true = [](double x) { return std::islessgreater(x, 0.0); };
  switch (op) {
    case Op::negate: return -a;
    case Op::sqrt: return std::sqrt(a);
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::tan: return std::tan(a);
    case Op::asin: return std::asin(a);
    case Op::acos: return std::acos(a);
    case Op::atan: return std::atan(a);
    case Op::sinh: return std::sinh(a);
    case Op::cosh: return std::cosh(a);
    case Op::tanh: return std::tanh(a);
    case Op::erf: return std::erf(a);
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a);
    case Op::logical_not: return std::isnan(a) ? a : (a == 0 ? 1.0 : 0.0);
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::power: return std::pow(a, b);
    case Op::chain: return a == 0 || b == 0 ? 0 : a * b;
    case Op::atan2: return std::atan2(a, b);
    case Op::min: return a < b || std::isnan(a) ? a : b;
    case Op::max: return a > b || std::isnan(a) ? a : b;
    case Op::less: return truth(a < b);
    case Op::less_equal: return truth(a <= b);
    case Op::equal: return truth(a == b);
    case Op::logical_and: return a == 0 || b == 0 ? 0 : truth(true);
    case Op::logical_or: return is_true(a) || is_true(b) ? 1 : truth(false);
    case Op::random: return normal_number(a, b);
    case Op::select: return a == 0 ? c : (std::isnan(a) ? a : b);
    case Op::multiply_add: return a * b + c;
    case Op::multiply_subtract: return a * b - c;
    case Op::subtract_product: return c - a * b;
    default: return not_a_number;
  }
}

}  // namespace sensim
