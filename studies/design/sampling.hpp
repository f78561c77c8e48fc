// Samples of the unit cube. A seed gives the same points on every machine.
#pragma once

#include <cstdint>
#include <vector>

namespace sensim {

enum class Sampling : std::uint8_t { sobol, latin, random };

inline constexpr std::size_t most_sampled_dimensions = 1000;

/// Returns `count` points of `dimensions` coordinates each. No coordinate is 0 or 1.
std::vector<std::vector<double>> sample_cube(Sampling sampling, std::size_t count, std::size_t dimensions,
                                             int seed);

/// The cumulative distribution function of the standard normal distribution, and its inverse.
double normal_cdf(double value);
double normal_quantile(double share);

}  // namespace sensim
