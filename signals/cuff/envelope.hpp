// The oscillometric envelope: the amplitude of the oscillations against cuff pressure, both in Pa.
#pragma once

#include <optional>
#include <vector>

#include "signals/cuff/oscillations.hpp"

namespace sensim {

struct Envelope {
  std::vector<double> pressures;  ///< rising in even steps, from the lowest beat to the highest
  std::vector<double> amplitudes;
  std::size_t peak = 0;  ///< the index of the largest amplitude

  double largest() const { return amplitudes[peak]; }
  double at(double pressure) const;
  /// These return the nearest pressure above or below the peak at which the amplitude has fallen to `ratio` of the
  /// largest, or nothing if it never does.
  std::optional<double> above(double ratio) const;
  std::optional<double> below(double ratio) const;
};

/// Fits the envelope by robust local quadratic regression, which preserves the height of the peak. It needs at
/// least three beats.
Envelope envelope_of(const std::vector<CuffBeat>& beats);

/// Returns the ends of the widest range of pressure that has no beat and overlaps `low` to `high`.
std::pair<double, double> widest_gap(const std::vector<CuffBeat>& beats, double low, double high);

}  // namespace sensim
