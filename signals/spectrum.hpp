#pragma once

#include <optional>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// `count` values at even times from the waveform's first to its last.
std::vector<double> resampled(const Waveform& wave, std::size_t count);

/// Item `n - 1 + k` is the sum of a[i + k] b[i], for k from 1 - n to n - 1, where both have n items.
std::vector<double> cross_correlation(const std::vector<double>& a, const std::vector<double>& b);

/// The frequency of the strongest line, if that holds a quarter of the variance and repeats at least twice.
std::optional<double> dominant_frequency(const Waveform& wave);

}  // namespace sensim
