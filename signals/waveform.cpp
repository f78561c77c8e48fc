#include "signals/waveform.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sensim {

double Waveform::at(double time) const {
  const std::size_t after = std::ranges::upper_bound(times, time) - times.begin();
  if (after == 0) return values.front();
  const std::size_t before = after - 1;
  if (after == times.size() || times[before] == time) return values[before];
  return values[before] +
         (values[after] - values[before]) * (time - times[before]) / (times[after] - times[before]);
}

void for_each_row(std::span<const Waveform> waves, const std::function<void(std::span<const double>)>& take) {
  constexpr double never = std::numeric_limits<double>::infinity();
  std::vector<std::size_t> next(waves.size());
  const auto next_time = [&](std::size_t i) {
    return next[i] < waves[i].times.size() ? waves[i].times[next[i]] : never;
  };
  for (std::vector<double> row(1 + waves.size());; take(row)) {
    row[0] = never;
    for (std::size_t i = 0; i < waves.size(); ++i) row[0] = std::min(row[0], next_time(i));
    if (row[0] == never) return;
    const double same_time = row[0] + 4 * std::numeric_limits<double>::epsilon() * std::abs(row[0]);
    for (std::size_t i = 0; i < waves.size(); ++i) {
      row[i + 1] = next_time(i) <= same_time ? waves[i].values[next[i]++] : NAN;
    }
  }
}

}  // namespace sensim
