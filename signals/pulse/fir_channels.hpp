// Blind identification of two FIR channels with one unknown input, by the cross relation h2 * p1 = h1 * p2
// (Kolpakov and others, on the quartz mechanotron, 2009). Both waves must have the same uniform sample times.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "signals/dsp/filters.hpp"

namespace sensim {

using SamplePair = std::array<Samples, 2>;

struct FirChannels {
  /// The impulse responses, scaled so that the first has unit gain at DC.
  std::array<std::vector<double>, 2> taps;
  double offset = 0;  ///< of the second wave, as from the height of its sensor
  double misfit = 0;  ///< the RMS noise on each wave that would explain the residual of the cross relation
  /// The cross relation holds far better than the smoothness of the waves alone explains, and more taps do not
  /// improve it.
  bool is_certain = false;
  /// The taps do not mostly cancel one another, as suits an artery, which delays and reflects.
  bool is_physiological = false;

  std::size_t order() const { return taps[0].size() - 1; }
};

/// A misfit below this fraction of the waves' standard deviation is round-off rather than noise.
inline constexpr double roundoff_fraction = 1e-4;

/// Returns the highest order that leaves six samples for each tap, at most 400.
std::size_t highest_order(const SamplePair& waves);

/// Returns the channels of the lowest order that fits as well as any, up to `order` (127 by default). If no order
/// is certain, returns those of `order` itself, or without one the best physiological fit, if there is any. `order`
/// must not exceed `highest_order`.
std::optional<FirChannels> identify_fir(const SamplePair& waves, std::optional<std::size_t> order);

/// Recovers the input by least-squares deconvolution. A delay that both filters share cannot be identified, and
/// stays in.
Samples input_of(const FirChannels& channels, const SamplePair& waves);

}  // namespace sensim
