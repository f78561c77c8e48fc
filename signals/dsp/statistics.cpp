#include "signals/dsp/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sensim {

double mean_of(std::span<const double> values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

double standard_deviation(std::span<const double> values) {
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return std::sqrt(squares / static_cast<double>(values.size()));
}

double quantile(std::vector<double> values, double fraction) {
  if (values.empty()) return NAN;
  const double position = fraction * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::ranges::nth_element(values, below);
  if (position == std::floor(position)) return *below;
  return std::lerp(*below, *std::min_element(below + 1, values.end()), position - std::floor(position));
}

double robust_deviation(std::vector<double> values) {
  constexpr double mad_to_sigma = 1.4826;  // 1 over the upper quartile of the standard normal distribution
  const double middle = median(values);
  for (double& value : values) value = std::abs(value - middle);
  return mad_to_sigma * median(std::move(values));
}

double roundoff_of(std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  return 1e-13 * std::max(-least, most);
}

bool is_flat(std::span<const double> values) {
  const auto [least, most] = std::ranges::minmax(values);
  return most - least <= roundoff_of(values);
}

double time_mean(const Waveform& wave) {
  double area = 0;
  for (std::size_t i = 1; i < wave.times.size(); ++i) {
    area += (wave.times[i] - wave.times[i - 1]) * (wave.values[i] + wave.values[i - 1]) / 2;
  }
  return area / (wave.times.back() - wave.times.front());
}

}  // namespace sensim
