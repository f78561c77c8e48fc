// A simulated wave as a function of time rather than as samples: a piecewise polynomial, which may jump between its
// pieces. Times are in seconds, and values in SI.
#pragma once

#include <cstdint>
#include <functional>
#include <variant>
#include <vector>

#include "signals/polynomial.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// A weighted mean and variance, updated one part at a time.
struct RunningMoments {
  double weight = 0;
  double mean = 0;
  double variance = 0;

  void add(const RunningMoments& part);
};

/// What is known of a stretch of a wave whose shape is not.
struct WaveSummary {
  /// In the order of increasing loss.
  enum class Cause : std::uint8_t {
    jump,        ///< the stretch is as short as the resolution of time, so nothing is lost
    merged,      ///< it replaces many pieces to save memory, and its four numbers are exact
    unresolved,  ///< it is estimated from too few samples
  };

  double mean;
  double variance;
  double least;
  double greatest;
  Cause cause;
};

struct WavePiece {
  double from;
  double to;
  double first;  ///< the value just after `from`
  double last;   ///< the value just before `to`
  std::variant<Polynomial, WaveSummary> shape;

  /// A piece that only summarises these values at the polynomial's nodes.
  static WavePiece summary_of(double from, double to, const Polynomial::Values& values, WaveSummary::Cause cause);
  /// One summary in place of some consecutive pieces.
  static WavePiece merged(std::span<const WavePiece> pieces);

  /// A summary gives its mean between its ends.
  double at(double time) const;
  /// Calls `take` with the time and the value of both ends and of each peak and trough, in order. If `deviation` is
  /// above zero, it adds points so that straight lines between them stay about that close to the wave.
  void outline(const std::function<void(double time, double value)>& take, double deviation = 0) const;
};

/// A view of consecutive pieces, which must outlive it. There must be at least one.
struct Trajectory {
  std::span<const WavePiece> pieces;
  double final_value = 0;  ///< at the end, after any jump there
  double noise = 0;        ///< a feature smaller than this may be a numerical error

  double start() const { return pieces.front().from; }
  double end() const { return pieces.back().to; }
  /// The greatest loss among its summaries, or `jump` if there are none.
  WaveSummary::Cause loss() const;

  /// At a jump this is the value after it. The end values hold outside the time span.
  double at(double time) const;
  /// The time at which it passes `level` between two successive points of its outline.
  double crossing(double level, double from, double to) const;
  /// The ends of all pieces, the peaks and the troughs, so that the wave is monotonic from one sample to the next.
  /// A jump repeats a time.
  Waveform outline() const;
  /// Even samples at the ends of `intervals` intervals. Each is the mean over the times nearest to it, so that
  /// faster waves are filtered out rather than aliased.
  Waveform averaged(std::size_t intervals) const;

  /// Gauss-Legendre quadrature between two times, on parts no longer than `longest`: calls `take` with each point.
  /// The weights are in seconds. A summary counts as level.
  void integrate(double from, double to, double longest,
                 const std::function<void(double time, double value, double weight)>& take) const;
  RunningMoments moments(double from, double to) const;
  RunningMoments moments() const { return moments(start(), end()); }
};

/// The pieces of one wave less another, over the time that they share.
std::vector<WavePiece> difference_of(const Trajectory& wave, const Trajectory& other);

}  // namespace sensim
