#include "signals/pulse/baseline.hpp"

#include <algorithm>

namespace sensim {
namespace {

// The second derivatives of the natural spline at its knots, by elimination in their tridiagonal system.
std::vector<double> spline_curvatures(const std::vector<double>& t, const std::vector<double>& y) {
  std::vector<double> curvatures(t.size());
  std::vector<double> factors(t.size());
  for (std::size_t i = 1; i + 1 < t.size(); ++i) {
    const double before = t[i] - t[i - 1];
    const double after = t[i + 1] - t[i];
    const double pivot = 2 * (before + after) - before * factors[i - 1];
    const double bend = (y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before;
    factors[i] = after / pivot;
    curvatures[i] = (6 * bend - before * curvatures[i - 1]) / pivot;
  }
  for (std::size_t i = t.size() - 2; i > 0; --i) curvatures[i] -= factors[i] * curvatures[i + 1];
  return curvatures;
}

}  // namespace

Samples without_baseline(Samples samples, const Waveform& knots) {
  const std::vector<double>& t = knots.times;
  const std::vector<double>& y = knots.values;
  if (t.size() < 2) return samples;
  const std::vector<double> curvatures = spline_curvatures(t, y);
  std::size_t k = 0;
  for (std::size_t i = 0; i < samples.values.size(); ++i) {
    const double time = samples.time(static_cast<double>(i));
    while (k + 2 < t.size() && t[k + 1] <= time) ++k;
    const double width = t[k + 1] - t[k];
    const double share = (time - t[k]) / width;
    // The cubic's departure from its chord, continued along its tangent outside the interval.
    const auto bow = [](double x) { return x < 0 ? -x : (x > 1 ? 2 * (x - 1) : x * (x * x - 1)); };
    samples.values[i] -= y[k] + share * (y[k + 1] - y[k]) +
                         (bow(1 - share) * curvatures[k] + bow(share) * curvatures[k + 1]) * width * width / 6;
  }
  return samples;
}

}  // namespace sensim
