#pragma once

#include <span>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// These are NaN where there are no values.
double mean_of(std::span<const double> values);
/// Of the values themselves, not of a population that they sample.
double standard_deviation(std::span<const double> values);
/// The value that `share` of them lie below, between neighbours on a straight line.
double quantile(std::vector<double> values, double share);
inline double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }
/// The deviation of normal noise, from the median distance to the median, so that outliers do not count.
double robust_deviation(std::vector<double> values);

/// The size below which a difference of these values is mere rounding.
double rounding_of(std::span<const double> values);
/// Whether they differ by no more than that.
bool is_level(std::span<const double> values);

/// Over time, by the trapezoid rule, so that uneven samples do not bias it.
double time_mean(const Waveform& wave);

}  // namespace sensim
