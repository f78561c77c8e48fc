// SIMD exp, log, sin and cos, accurate to about three rounding errors. Highway's own take twice as long here,
// because each is one long dependency chain; these interleave several vectors, so that the processor overlaps them.
// The polynomials interpolate at Chebyshev points. Each function is valid only within the range declared above it,
// which the caller must check.
//
// Highway includes this once for each instruction set, so it has no `#pragma once`.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sensim::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Vector = hn::Vec<Tag>;
using Bits = hn::RebindToUnsigned<Tag>;

template <std::size_t Count>
struct Vectors {
  Vector at[Count];
};

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE hn::Vec<Bits> bits_of(Vector value) { return hn::BitCast(Bits(), value); }

// Adding this rounds to a whole number, which is then in the lowest bits of the significand.
inline constexpr double rounder = 0x1.8p52;
// For range reduction, ln 2 and pi are split into parts whose products with a whole number are exact.
inline constexpr std::array ln2_parts{0x1.62e42fef00000p-1, 0x1.473de6af278edp-34};
inline constexpr std::array pi_parts{0x1.921fb54400000p+1, 0x1.0b4611a600000p-33, 0x1.3198a2e037073p-68};

template <std::size_t Count, std::size_t Terms>
HWY_INLINE Vectors<Count> polynomial(const std::array<double, Terms>& highest_first, const Vectors<Count>& x) {
  Vectors<Count> sum;
  for (std::size_t k = 0; k < Count; ++k) sum.at[k] = all(highest_first[0]);
  for (std::size_t term = 1; term < Terms; ++term) {
    for (std::size_t k = 0; k < Count; ++k) sum.at[k] = hn::MulAdd(sum.at[k], x.at[k], all(highest_first[term]));
  }
  return sum;
}

// Within this the result is a normal number, so the power of two can be added straight to its exponent bits.
inline constexpr double widest_exponent = 700;

template <std::size_t Count>
HWY_INLINE Vectors<Count> exp_of(Vectors<Count> x) {
  constexpr std::array series{2.5100472505694996e-08,
                              2.7620201591031547e-07,
                              2.7557268276905696e-06,
                              2.4801521057868204e-05,
                              0.00019841269863171557,
                              0.0013888888917367081,
                              0.008333333333330039,
                              0.041666666666623824,
                              0.16666666666666669,
                              0.5000000000000001,
                              1.0,
                              1.0};
  Vectors<Count> twos;
  for (std::size_t k = 0; k < Count; ++k) twos.at[k] = hn::MulAdd(x.at[k], all(std::numbers::log2e), all(rounder));
  for (const double part : ln2_parts) {
    for (std::size_t k = 0; k < Count; ++k) {
      x.at[k] = hn::NegMulAdd(hn::Sub(twos.at[k], all(rounder)), all(part), x.at[k]);
    }
  }
  x = polynomial(series, x);
  for (std::size_t k = 0; k < Count; ++k) {
    x.at[k] = hn::BitCast(Tag(), hn::Add(bits_of(x.at[k]), hn::ShiftLeft<52>(bits_of(twos.at[k]))));
  }
  return x;
}

// These exclude zero, subnormal numbers and infinity, whose bits do not have the form m 2^n.
inline constexpr double least_logged = 1e-300;
inline constexpr double most_logged = 1e300;

// With x = m 2^n and m within a factor sqrt(2) of one, log(m) = 2 atanh(s), where s = (m - 1)/(m + 1).
template <std::size_t Count>
HWY_INLINE Vectors<Count> log_of(Vectors<Count> x) {
  constexpr std::array series{0.14617807153417325, 0.15331611722055008, 0.1818289243253687, 0.22222211089379496,
                              0.28571428626253836, 0.3999999999989889,  0.666666666666667,  2.0};
  const auto lowest = bits_of(all(std::numbers::sqrt2 / 2));
  Vectors<Count> twos;
  for (std::size_t k = 0; k < Count; ++k) {
    const auto moved = hn::Add(bits_of(x.at[k]), hn::Sub(bits_of(all(1)), lowest));
    const Vector m = hn::BitCast(Tag(), hn::Add(hn::And(moved, hn::Set(Bits(), (1ULL << 52U) - 1)), lowest));
    x.at[k] = hn::Div(hn::Sub(m, all(1)), hn::Add(m, all(1)));
    twos.at[k] =
        hn::Sub(hn::BitCast(Tag(), hn::Or(hn::ShiftRight<52>(moved), bits_of(all(rounder)))), all(rounder + 1023));
  }
  Vectors<Count> sum;
  for (std::size_t k = 0; k < Count; ++k) sum.at[k] = hn::Mul(x.at[k], x.at[k]);
  sum = polynomial(series, sum);
  for (std::size_t k = 0; k < Count; ++k) {
    x.at[k] = hn::MulAdd(sum.at[k], x.at[k], hn::Mul(twos.at[k], all(std::numbers::ln2)));
  }
  return x;
}

// In radians. The range reduction stays accurate up to this.
inline constexpr double widest_angle = 30000;

// Computes sin(x) if `Quarters` is 0, and cos(x) = sin(x + pi/2) if it is 1.
template <int Quarters, std::size_t Count>
HWY_INLINE Vectors<Count> sine_of(Vectors<Count> x) {
  constexpr std::array series{2.731365867494017e-15,  -7.643963965925357e-13, 1.6058977114074673e-10,
                              -2.505210761393476e-08, 2.7557319219139183e-06, -0.00019841269841254885,
                              0.008333333333333316,   -0.16666666666666666,   1.0};
  for (std::size_t k = 0; k < Count; ++k) {
    const Vector rounded =
        hn::Add(hn::MulAdd(x.at[k], all(std::numbers::inv_pi), all(0.5 * Quarters)), all(rounder));
    const Vector halves = hn::Sub(hn::Sub(rounded, all(rounder)), all(0.5 * Quarters));
    for (const double part : pi_parts) x.at[k] = hn::NegMulAdd(halves, all(part), x.at[k]);
    x.at[k] = hn::Xor(x.at[k], hn::BitCast(Tag(), hn::ShiftLeft<63>(bits_of(rounded))));
  }
  Vectors<Count> sum;
  for (std::size_t k = 0; k < Count; ++k) sum.at[k] = hn::Mul(x.at[k], x.at[k]);
  sum = polynomial(series, sum);
  for (std::size_t k = 0; k < Count; ++k) x.at[k] = hn::Mul(sum.at[k], x.at[k]);
  return x;
}

}  // namespace sensim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
