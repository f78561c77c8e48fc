// A frequency response on a grid that is as fine as its features need, and the figures read from it.
#pragma once

#include <complex>
#include <functional>
#include <map>
#include <vector>

#include "solvers/linear/linear_model.hpp"

namespace sensim {

/// Frequencies are in Hz, and gains are plain ratios.
class ResponseCurve {
 public:
  using Response = std::function<Transfer(double frequency)>;

  struct Point {
    double gain;
    double phase;  ///< in radians, unwrapped from the lowest frequency on
  };

  /// Samples `response` from `low` to `high`, both above zero. `marks` are further frequencies to include. The grid
  /// is made finer around each of the `poles`, in 1/s.
  ResponseCurve(Response response, double low, double high, const std::vector<double>& marks,
                const std::vector<std::complex<double>>& poles);

  /// Frequencies at which the response is lost in rounding error have no point, and no figure is read from them.
  const std::map<double, Point>& points() const { return points_; }
  /// Whether that is so for some of the frequencies.
  bool has_gaps() const { return points_.size() < values_.size(); }
  /// The signed gain at zero frequency. It is zero or infinite where the gain goes on falling or rising towards
  /// there.
  double static_gain() const { return static_gain_; }
  /// The frequency of the highest peak, or NaN.
  double peak() const { return peak_; }
  /// The gain there, which is infinite at an undamped pole.
  double peak_gain() const { return peak_gain_; }
  /// The frequency at which the gain first falls 3 dB below the static gain, or, if that is zero, the half-power
  /// width of the peak. It is NaN if the gain does not fall that far.
  double bandwidth() const;

 private:
  std::complex<double> resolved(double frequency) const;
  void find_static_gain(double slowest);
  double first_phase(double frequency) const;
  void refine(double low, double high, int depth);
  void find_peak();
  void unwrap();
  double falls_to(double gain, double from, bool upwards) const;

  Response response_;
  std::map<double, std::complex<double>> values_;  // NaN where lost in rounding
  std::map<double, Point> points_;
  double static_gain_ = 0;
  double peak_;
  double peak_gain_;
};

}  // namespace sensim
