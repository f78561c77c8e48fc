// Descriptive statistics. The values must not be NaN.
#pragma once

#include <span>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// This and the next four functions return NaN if there are no values.
double mean_of(std::span<const double> values);
/// Divides by n, not by n - 1.
double standard_deviation(std::span<const double> values);
/// Returns the quantile at `fraction` (0 to 1), interpolating linearly between the sorted values.
double quantile(std::vector<double> values, double fraction);
inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }
/// Returns the median absolute deviation, scaled to estimate the standard deviation of normal noise.
double robust_deviation(std::vector<double> values);

/// Returns the size below which a difference between these values is round-off error. There must be at least one.
double roundoff_of(std::span<const double> values);
/// Returns true if the values are constant to within round-off error.
bool is_flat(std::span<const double> values);

/// Returns the mean over time by the trapezoid rule, so that uneven samples do not bias it.
double time_mean(const Waveform& wave);

}  // namespace sensim
