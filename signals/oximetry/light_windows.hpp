// A record of red and infrared light, read in windows of a few seconds.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "signals/oximetry/light_pulse.hpp"
#include "signals/series.hpp"

namespace sensim {

struct LightWindow {
  double start;
  double end;
  LightPulse pulse;
};

struct LightWindows {
  std::size_t count = 0;
  std::vector<LightWindow> read;                ///< those that show a pulse
  std::map<std::string, std::size_t> refusals;  ///< how many of the others had each reason
  Series red{"red"};                            ///< the pulse as a share of the light
  Series infrared{"infrared"};

  std::vector<double> all(double LightPulse::*field) const;
  const std::string& commonest_refusal() const;
};

/// The waves are natural logarithms, and both span `start` to `end`. The windows overlap by half or more. The
/// series are filled only with `draws`.
LightWindows read_windows(const Waveform& red, const Waveform& infrared, double start, double end, bool draws);

}  // namespace sensim
