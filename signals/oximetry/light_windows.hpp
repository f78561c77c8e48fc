// Reads a record of red and infrared light in overlapping windows of about 8 s.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "signals/oximetry/light_pulse.hpp"
#include "signals/series.hpp"

namespace sensim {

struct LightWindow {
  double start;  ///< in seconds, as is `end`
  double end;
  LightPulse pulse;
};

struct LightWindows {
  std::size_t count = 0;                        ///< of all windows, read or not
  std::vector<LightWindow> read;                ///< those that show a pulse
  std::map<std::string, std::size_t> refusals;  ///< how many of the others had each reason
  Series red{"red"};                            ///< for plots: the pulse as a fraction of the light
  Series infrared{"infrared"};

  /// Returns one field of every window that was read.
  std::vector<double> all(double LightPulse::*field) const;
  /// `refusals` must not be empty.
  const std::string& commonest_refusal() const;
};

/// The waves are natural logarithms of intensity, and both span `start` to `end`. The windows overlap by half or
/// more. The series are filled only if `wants_plot`. Throws `NoReading` below eight samples a second, or if the
/// record is almost all gaps.
LightWindows read_windows(const Waveform& red, const Waveform& infrared, double start, double end, bool wants_plot);

}  // namespace sensim
