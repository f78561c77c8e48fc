// Points in the unit cube that are the same for a seed on every machine.
#pragma once

#include <cstdint>
#include <vector>

namespace sensim {

enum class Sampling : std::uint8_t { sobol, latin, random };

inline constexpr std::size_t most_sampled_dimensions = 1000;

/// No coordinate is 0 or 1.
std::vector<std::vector<double>> sample_cube(Sampling sampling, std::size_t count, std::size_t dimensions,
                                             int seed);

/// The share of a standard normal distribution below a value, and its inverse.
double normal_share(double value);
double normal_quantile(double share);

}  // namespace sensim
