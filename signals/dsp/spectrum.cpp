#include "signals/dsp/spectrum.hpp"

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>
#include <unsupported/Eigen/FFT>

namespace sensim {

Dft fft(std::vector<double> values, std::size_t padded) {
  values.resize(padded);
  Dft spectrum;
  Eigen::FFT<double>().fwd(spectrum, values);
  return spectrum;
}

std::vector<double> inverse_fft(const Dft& lines) {
  std::vector<double> values;
  Eigen::FFT<double>().inv(values, lines);
  return values;
}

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
  Dft product = fft(a, padded);
  const Dft other = fft(b, padded);
  for (std::size_t i = 0; i < padded; ++i) product[i] *= std::conj(other[i]);
  std::vector<double> sums = inverse_fft(product);
  std::rotate(sums.begin(), sums.end() - (std::ssize(a) - 1), sums.end());
  sums.resize(2 * a.size() - 1);
  return sums;
}

Spectrum spectrum_of(const Samples& samples) {
  std::vector<double> values = samples.values;
  const auto steps = static_cast<double>(values.size() - 1);
  const auto window = [&](std::size_t i) {
    return std::pow(std::sin(std::numbers::pi * static_cast<double>(i) / steps), 2);
  };
  double mean = 0;
  for (std::size_t i = 0; i < values.size(); ++i) mean += 2 * window(i) * values[i] / steps;
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = (values[i] - mean) * window(i);
  const Dft lines = fft(values, std::bit_ceil(4 * values.size()));
  Spectrum spectrum{1 / (samples.step * static_cast<double>(lines.size())), 1 / (samples.step * steps)};
  for (std::size_t i = 0; i < lines.size() / 2; ++i) spectrum.amplitudes.push_back(4 * std::abs(lines[i]) / steps);
  return spectrum;
}

std::optional<SpectralLine> strongest_line(const Spectrum& spectrum) {
  const std::vector<double>& all = spectrum.amplitudes;
  // The main lobe of a Hann window extends two resolution widths to each side.
  const auto reach = static_cast<std::ptrdiff_t>(1.9 * spectrum.resolution / spectrum.spacing);
  const auto peak = std::ranges::max_element(all);
  if (peak - all.begin() < reach || all.end() - peak <= reach) return std::nullopt;
  const double below = std::log(peak[-1] / *peak);
  const double above = std::log(peak[1] / *peak);
  const double offset = (below - above) / (2 * (below + above));
  const auto power = [](auto from, auto to) { return std::inner_product(from, to, from, 0.0); };
  return SpectralLine{(static_cast<double>(peak - all.begin()) + offset) * spectrum.spacing,
                      *peak * std::exp((above - below) * offset / 4),
                      power(peak - reach, peak + reach) / power(all.begin(), all.end())};
}

std::optional<double> dominant_frequency(const Waveform& wave) {
  constexpr double least_variance_fraction = 0.25;
  const std::size_t count = std::min<std::size_t>(wave.times.size(), 1U << 18U);
  const double span = wave.times.back() - wave.times.front();
  if (count < 16 || span == 0) return std::nullopt;
  const auto line = strongest_line(spectrum_of({0, span / static_cast<double>(count - 1), resampled(wave, count)}));
  return line && line->variance_fraction > least_variance_fraction ? std::optional(line->frequency) : std::nullopt;
}

}  // namespace sensim
