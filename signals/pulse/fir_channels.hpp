// Two waves as one unknown input through two unknown FIR filters, by the cross relation h2 * p1 = h1 * p2 (Kolpakov
// and others, on the quartz mechanotron, 2009). Both have the same even samples.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

using SamplePair = std::array<Samples, 2>;

struct FirChannels {
  /// The first filter passes a constant unchanged.
  std::array<std::vector<double>, 2> taps;
  double offset = 0;  ///< of the second wave, as from the height of its sensor
  double misfit = 0;  ///< the RMS of the noise on each wave that would explain what is left of the relation
  /// The relation holds far better than the smoothness of the waves alone explains, and more taps do not improve
  /// it.
  bool is_certain = false;
  /// An artery delays and echoes, so its taps do not mostly cancel one another.
  bool is_like_arteries = false;

  std::size_t order() const { return taps[0].size() - 1; }
};

/// A misfit below this share of the waves' deviation is rounding rather than noise.
inline constexpr double clean_share = 1e-4;

std::size_t highest_order(const SamplePair& waves);

/// Of the lowest order that fits as well as any, up to `order`. If none does, of `order` itself, or without it the
/// best that is credible, if any is.
std::optional<FirChannels> identify_fir(const SamplePair& waves, std::optional<std::size_t> order);

/// By least squares. A delay that both filters share cannot be known, and stays in.
Samples input_of(const FirChannels& channels, const SamplePair& waves);

}  // namespace sensim
