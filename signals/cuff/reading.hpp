// The fixed-ratio oscillometric reading of one deflation, or the reason why there is none.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "signals/cuff/deflation.hpp"
#include "signals/cuff/envelope.hpp"

namespace sensim {

/// The characteristic ratios: the fractions of the largest amplitude at systolic and at diastolic pressure.
struct CuffRatios {
  double systolic;
  double diastolic;
};

struct CuffReading {
  Deflation deflation{};
  Oscillations oscillations;
  std::optional<Envelope> envelope;
  std::string refusal;  ///< why there is no reading; the numbers are valid only if this is empty
  std::vector<std::string> warnings;
  double systolic = 0;  ///< in Pa, as are the next two
  double diastolic = 0;
  double mean = 0;  ///< the pressure of the largest amplitude
  double rate = 0;  ///< in Hz
};

/// `channel` is a separate trace of the oscillations, if the instrument has one. A deflation that cannot be read
/// sets `refusal` and does not throw.
CuffReading read_deflation(const Deflation& deflation, const CuffTrace& pressure,
                           const std::optional<CuffTrace>& channel, const CuffRatios& ratios);

}  // namespace sensim
