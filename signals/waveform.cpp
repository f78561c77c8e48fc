#include "signals/waveform.hpp"

#include <algorithm>

namespace sensim {

double Waveform::at(double time) const {
  const std::size_t after = std::ranges::upper_bound(times, time) - times.begin();
  if (after == 0) return values.front();
  const std::size_t before = after - 1;
  if (after == times.size() || times[before] == time) return values[before];
  return values[before] +
         (values[after] - values[before]) * (time - times[before]) / (times[after] - times[before]);
}

}  // namespace sensim
