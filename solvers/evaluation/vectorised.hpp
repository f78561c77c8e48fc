// Arithmetic that is written once for both a `double` and a `Quad`, a SIMD vector of four. Such code must branch
// with `?:`, which works lane by lane.
#pragma once

#include <array>
#include <cmath>

#include "core/machine/tape.hpp"

// Compiles a function for AVX2 as well, and picks the version at run time. Neither fuses multiplication with
// addition, so both give the same digits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define SENSIM_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define SENSIM_VECTORISED
#endif

namespace sensim {

using PerLane = std::array<double, lane_count>;

using Quad = double __attribute__((vector_size(4 * sizeof(double))));

template <class Number>
inline constexpr int width_of = sizeof(Number) == sizeof(Quad) ? 4 : 1;

template <class Number = Quad>
Number load(const double* from) {
  Number value;
  __builtin_memcpy(&value, from, sizeof value);
  return value;
}
template <class Number>
void store(Number value, double* to) {
  __builtin_memcpy(to, &value, sizeof value);
}

template <class A, class B>
auto lesser(A a, B b) {
  return b < a ? b : a;
}
template <class A, class B>
auto greater(A a, B b) {
  return a < b ? b : a;
}

/// The absolute value.
inline double size_of(double x) { return std::abs(x); }
inline Quad size_of(Quad x) { return greater(x, -x); }

inline double root_of(double x) { return std::sqrt(x); }
inline Quad root_of(Quad x) { return Quad{std::sqrt(x[0]), std::sqrt(x[1]), std::sqrt(x[2]), std::sqrt(x[3])}; }

/// Calls `action(place, Number())` for four places at a time, and then for each that is left.
template <class Action>
void in_quads(std::size_t count, const Action& action) {
  std::size_t place = 0;
  for (; place + width_of<Quad> <= count; place += width_of<Quad>) action(place, Quad());
  for (; place < count; ++place) action(place, 0.0);
}

/// Whether a comparison holds in any lane.
inline bool any(bool holds) { return holds; }
inline bool any(decltype(Quad() < Quad()) holds) {
  const auto halves = __builtin_shufflevector(holds, holds, 0, 1) | __builtin_shufflevector(holds, holds, 2, 3);
  return (halves[0] | halves[1]) != 0;
}

}  // namespace sensim
