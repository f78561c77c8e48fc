// A blood pressure from one deflation, or the reason why there is none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "signals/cuff/deflation.hpp"
#include "signals/cuff/envelope.hpp"

namespace sensim {

/// The shares of the largest amplitude that mark the two pressures.
struct CuffRatios {
  double systolic;
  double diastolic;
};

struct CuffReading {
  Deflation deflation{};
  Oscillations oscillations;
  std::optional<Envelope> envelope;
  std::string refusal;  ///< empty if the numbers hold
  std::vector<std::string> warnings;
  double systolic = 0;
  double diastolic = 0;
  double mean = 0;  ///< the pressure of the largest amplitude
  double rate = 0;
};

/// `channel` is a separate trace of the oscillations, if the instrument has one.
CuffReading read_deflation(const Deflation& deflation, const CuffTrace& pressure,
                           const std::optional<CuffTrace>& channel, const CuffRatios& ratios);

}  // namespace sensim
