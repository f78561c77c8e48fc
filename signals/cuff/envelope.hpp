// The amplitude of a cuff's oscillations against its pressure.
#pragma once

#include <optional>
#include <vector>

#include "signals/cuff/oscillations.hpp"

namespace sensim {

struct Envelope {
  std::vector<double> pressures;  ///< rising in even steps, from the lowest beat to the highest
  std::vector<double> amplitudes;
  std::size_t peak = 0;

  double largest() const { return amplitudes[peak]; }
  double at(double pressure) const;
  /// The nearest pressure above or below the peak's where the amplitude is this share of the largest.
  std::optional<double> above(double ratio) const;
  std::optional<double> below(double ratio) const;
};

/// A window slides along the pressure and fits a parabola to the beats in it, which keeps the height of the peak.
/// It needs at least three beats.
Envelope envelope_of(const std::vector<CuffBeat>& beats);

/// The widest stretch of pressure that has no beat and reaches in between `low` and `high`, as its two ends.
std::pair<double, double> widest_gap(const std::vector<CuffBeat>& beats, double low, double high);

}  // namespace sensim
