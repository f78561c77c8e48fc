// A frequency response on a grid that is as fine as its features need, and the figures read from it.
#pragma once

#include <complex>
#include <functional>
#include <map>
#include <vector>

namespace sensim {

/// Frequencies are in Hz, and gains are plain ratios.
class ResponseCurve {
 public:
  using Response = std::function<std::complex<double>(double frequency)>;

  struct Point {
    double gain;
    double phase;  ///< in radians, unwrapped from the lowest frequency on
  };

  /// Samples `response` from `low` to `high`, both above zero. `marks` are further frequencies to include. The grid
  /// is made finer around each of the `poles`, in 1/s.
  ResponseCurve(Response response, double low, double high, const std::vector<double>& marks,
                const std::vector<std::complex<double>>& poles);

  const std::map<double, Point>& points() const { return points_; }
  /// The signed gain at zero frequency. It is zero or infinite where the gain goes on falling or rising towards
  /// there.
  double static_gain() const { return static_gain_; }
  /// The frequency of the highest peak, or NaN.
  double peak() const { return peak_; }
  /// The frequency at which the gain first falls 3 dB below the static gain, or, if that is zero, the half-power
  /// width of the peak. It is NaN if the gain does not fall that far.
  double bandwidth() const;

 private:
  void refine(double low, double high, int depth);
  void find_peak();
  void unwrap();
  double falls_to(double gain, double from, bool upwards) const;

  Response response_;
  std::map<double, std::complex<double>> values_;
  std::map<double, Point> points_;
  double static_gain_ = 0;
  double peak_;
};

}  // namespace sensim
