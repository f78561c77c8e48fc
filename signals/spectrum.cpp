#include "signals/spectrum.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>
#include <unsupported/Eigen/FFT>

namespace sensim {
namespace {

using Spectrum = std::vector<std::complex<double>>;

Spectrum transform(std::vector<double> values, std::size_t padded) {
  values.resize(padded);
  Spectrum spectrum;
  Eigen::FFT<double>().fwd(spectrum, values);
  return spectrum;
}

}  // namespace

std::vector<double> resampled(const Waveform& wave, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = wave.at(
        std::lerp(wave.times.front(), wave.times.back(), static_cast<double>(i) / static_cast<double>(count - 1)));
  }
  return values;
}

std::vector<double> cross_correlation(const std::vector<double>& a, const std::vector<double>& b) {
  const std::size_t padded = std::bit_ceil(2 * a.size());
  Spectrum product = transform(a, padded);
  const Spectrum other = transform(b, padded);
  for (std::size_t i = 0; i < padded; ++i) product[i] *= std::conj(other[i]);
  std::vector<double> sums;
  Eigen::FFT<double>().inv(sums, product);
  std::rotate(sums.begin(), sums.end() - (std::ssize(a) - 1), sums.end());
  sums.resize(2 * a.size() - 1);
  return sums;
}

std::optional<double> dominant_frequency(const Waveform& wave) {
  const std::size_t count = std::min<std::size_t>(wave.times.size(), 1U << 18U);
  const double span = wave.times.back() - wave.times.front();
  if (count < 16 || span == 0) return std::nullopt;
  std::vector<double> values = resampled(wave, count);
  const double mean = std::reduce(values.begin(), values.end()) / static_cast<double>(count);
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = (values[i] - mean) *
                std::pow(std::sin(std::numbers::pi * static_cast<double>(i) / static_cast<double>(count - 1)), 2);
  }
  const Spectrum spectrum = transform(values, std::bit_ceil(4 * count));
  std::vector<double> power(spectrum.size() / 2);
  std::transform(spectrum.begin(), spectrum.begin() + std::ssize(power), power.begin(),
                 [](auto line) { return std::norm(line); });

  // A line under this window is two cycles a record wide on each side.
  const double per_cycle = static_cast<double>(spectrum.size()) / static_cast<double>(count - 1);
  const auto reach = static_cast<std::ptrdiff_t>(1.9 * per_cycle);
  const auto peak = std::ranges::max_element(power);
  if (peak - power.begin() < reach || power.end() - peak <= reach) return std::nullopt;
  if (!(std::reduce(peak - reach, peak + reach) > std::reduce(power.begin(), power.end()) / 4)) return std::nullopt;
  const double below = std::log(peak[-1] / *peak);
  const double above = std::log(peak[1] / *peak);
  return (static_cast<double>(peak - power.begin()) + (below - above) / (2 * (below + above))) / per_cycle / span;
}

}  // namespace sensim
