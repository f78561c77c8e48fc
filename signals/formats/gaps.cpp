#include "signals/formats/gaps.hpp"

#include <fmt/core.h>

#include <cmath>

namespace sensim {

std::string leave_out_missing(Waveform& channel, const Location& where) {
  const std::size_t count = channel.values.size();
  std::size_t kept = 0;
  double longest = 0;
  double longest_start = 0;
  for (std::size_t i = 0, previous = 0; i < count; ++i) {
    if (std::isnan(channel.values[i])) continue;
    if (kept > 0 && i > previous + 1 && channel.times[i] - channel.times[kept - 1] > longest) {
      longest_start = channel.times[kept - 1];
      longest = channel.times[i] - longest_start;
    }
    previous = i;
    channel.times[kept] = channel.times[i];
    channel.values[kept++] = channel.values[i];
  }
  if (count == 0) refuse(where, "there are no samples");
  if (kept == 0) refuse(where, fmt::format("every sample of '{}' is missing", channel.name));
  if (kept == count) return {};
  channel.times.resize(kept);
  channel.values.resize(kept);
  return fmt::format("'{}' is missing {} of its {} samples{}", channel.name, count - kept, count,
                     longest > 0 ? fmt::format("; the longest gap that is bridged lasts {:.6g} s from {:.6g} s",
                                               longest, longest_start)
                                 : "");
}

}  // namespace sensim
