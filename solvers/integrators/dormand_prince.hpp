// The explicit pair of orders 5 and 4, from Hairer, Norsett and Wanner, "Solving ordinary differential equations
// I", II.5 and II.6.
#pragma once

#include <array>

namespace sensim::dormand_prince {

inline constexpr int stage_count = 7;
using PerStage = std::array<double, stage_count>;

inline constexpr PerStage times{0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1};
/// The last stage is at the end of the step.
inline constexpr std::array<PerStage, stage_count> weights{{
    {},
    {0.2},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
}};
inline constexpr PerStage error_weights{71.0 / 57600,      0,          -71.0 / 16695, 71.0 / 1920,
                                        -17253.0 / 339200, 22.0 / 525, -1.0 / 40};
inline constexpr PerStage dense_output_weights{-12715105075.0 / 11282082432,  0,
                                               87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
                                               701980252875.0 / 199316789632, -1453857185.0 / 822651844,
                                               69997945.0 / 29380423};
/// The last stage's state less that of the stage before, which is at the same time.
inline constexpr PerStage last_stage_offset = [] {
  PerStage offset{};
  for (int k = 0; k < stage_count; ++k) offset[k] = weights[6][k] - weights[5][k];
  return offset;
}();

/// Dense output: a state at the fraction `s` of a step. `first` and `last` are the step times the rates at its
/// ends, and `quartic` is the step times the rates weighted by `dense_output_weights`.
template <class Number>
constexpr Number interpolated(Number s, Number start, Number end, Number first, Number last, Number quartic) {
  const Number rise = end - start;
  const Number lead = first - rise;
  return start + s * (rise + (1 - s) * (lead + s * (rise - last - lead + (1 - s) * quartic)));
}

}  // namespace sensim::dormand_prince
