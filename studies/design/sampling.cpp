#include "studies/design/sampling.hpp"

#include <boost/random/sobol.hpp>
#include <cmath>
#include <numbers>
#include <random>

namespace sensim {
namespace {

double share_of(std::uint64_t bits) { return (static_cast<double>(bits >> 12U) + 0.5) * 0x1p-52; }

}  // namespace

// The standard fixes the engine's numbers, but not those of its distributions or its shuffle.
std::vector<std::vector<double>> sample_cube(Sampling sampling, std::size_t count, std::size_t dimensions,
                                             int seed) {
  std::mt19937_64 random(seed);
  std::vector<std::vector<double>> points(count, std::vector<double>(dimensions));
  if (sampling == Sampling::sobol) {
    // Flipping the same bits of every point keeps their even spread. Boost leaves out the first point, the origin.
    boost::random::sobol sequence(dimensions);
    std::vector<std::uint64_t> flips(dimensions);
    for (std::uint64_t& flip : flips) flip = random();
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < dimensions; ++j) points[i][j] = share_of((i == 0 ? 0 : sequence()) ^ flips[j]);
    }
    return points;
  }
  for (std::size_t j = 0; j < dimensions; ++j) {
    for (std::size_t i = 0; i < count; ++i) {
      points[i][j] = share_of(random());
      if (sampling == Sampling::random) continue;
      points[i][j] = std::min((static_cast<double>(i) + points[i][j]) / static_cast<double>(count), 1 - 0x1p-53);
      std::swap(points[i][j], points[random() % (i + 1)][j]);
    }
  }
  return points;
}

double normal_cdf(double value) { return std::erfc(-value / std::numbers::sqrt2) / 2; }

// Newton's method on the logarithm of the lower tail, which is concave, so that it converges from any start.
double normal_quantile(double share) {
  if (share > 0.5) return -normal_quantile(1 - share);
  double value = -std::sqrt(-2 * std::log(2 * share));
  for (int round = 0; round < 8; ++round) {
    const double density = std::exp(-value * value / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
    value -= std::log(normal_cdf(value) / share) * normal_cdf(value) / density;
  }
  return value;
}

}  // namespace sensim
