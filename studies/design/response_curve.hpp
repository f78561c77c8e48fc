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
    double phase;  ///< in radians, without jumps from the lowest frequency on
  };

  /// `marks` are further frequencies that it must have. It looks closely around each of the `poles`, in 1/s.
  ResponseCurve(Response response, double low, double high, const std::vector<double>& marks,
                const std::vector<std::complex<double>>& poles);

  const std::map<double, Point>& points() const { return points_; }
  /// Signed; zero or infinite where the gain goes on falling or rising towards zero frequency.
  double static_gain() const { return static_gain_; }
  /// The frequency of the highest peak, or NaN.
  double peak() const { return peak_; }
  /// Where the gain first falls to half the static power, or without a static gain the width of the peak at half
  /// its power. NaN if it does not.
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
