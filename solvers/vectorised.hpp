// For loops over lanes or states that the compiler is to turn into vector instructions.
#pragma once

#include <array>

#include "core/machine/tape.hpp"

// Compiles a function for AVX2 as well, and picks at run time. No product is fused with a sum, so both give the
// same digits.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) && !defined(__clang__)
#define SENSIM_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define SENSIM_VECTORISED
#endif

namespace sensim {

using PerLane = std::array<double, lane_count>;

// A local copy cannot overlap anything, so loops over it need no checks.
inline PerLane load(const double* from) {
  PerLane values;
  for (int lane = 0; lane < lane_count; ++lane) values[lane] = from[lane];
  return values;
}
inline void store(const PerLane values, double* to) {
  for (int lane = 0; lane < lane_count; ++lane) to[lane] = values[lane];
}

// Unlike std::min and std::max these pass values, and are one instruction each.
inline double lesser(double a, double b) { return b < a ? b : a; }
inline double greater(double a, double b) { return a < b ? b : a; }

}  // namespace sensim
