#include "studies/design/response_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sensim {
namespace {

using std::numbers::pi;

constexpr double points_in_a_decade = 20;
constexpr std::size_t most_points = 20000;

}  // namespace

ResponseCurve::ResponseCurve(Response response, double low, double high, const std::vector<double>& marks,
                             const std::vector<std::complex<double>>& poles)
    : response_(std::move(response)), peak_(NAN) {
  std::vector<double> grid = marks;
  grid.insert(grid.end(), {low, high});
  constexpr double end_slack = 1e-6;  // of a grid step: keeps a point from doubling one of the ends
  for (auto step = static_cast<int>(std::ceil(points_in_a_decade * std::log10(low) + end_slack));
       step < points_in_a_decade * std::log10(high) - end_slack; ++step) {
    grid.push_back(std::pow(10, static_cast<double>(step) / points_in_a_decade));
  }
  double slowest = low;
  for (const std::complex<double> pole : poles) {
    if (pole != 0.0) slowest = std::min(slowest, std::abs(pole) / (2 * pi));
    // A sharp resonance with a zero beside it may not show a little further off, so points are added close to it.
    constexpr double least_damping_ratio = 1e-9;  // gives an undamped pole a width
    constexpr double widest_share = 0.05;         // of the frequency; further out the regular grid is fine enough
    const double width = std::max(std::abs(pole.real()), least_damping_ratio * pole.imag());
    for (int doublings = 0; std::ldexp(width, doublings) < widest_share * pole.imag(); doublings += 2) {
      const double away = std::ldexp(width, doublings);
      for (const double near : {(pole.imag() - away) / (2 * pi), (pole.imag() + away) / (2 * pi)}) {
        if (near > low && near < high) grid.push_back(near);
      }
    }
  }
  std::ranges::sort(grid);
  for (const double frequency : grid) values_[frequency] = response_(frequency);
  for (std::size_t i = 1; i < grid.size(); ++i) refine(grid[i - 1], grid[i], 0);
  find_peak();
  unwrap();

  // At zero frequency, whatever the model conserves makes the equations singular. So the gain is taken at two
  // frequencies a decade apart, far below the slowest pole.
  const std::complex<double> slow = response_(1e-5 * slowest);
  const double change = std::abs(slow / response_(1e-4 * slowest));
  // An integrator or a differentiator changes the gain tenfold in a decade, and a finite static gain hardly at all.
  constexpr int unbounded_above = 2;
  constexpr double zero_below = 0.5;
  static_gain_ = change > unbounded_above ? HUGE_VAL : (change > zero_below ? slow.real() : 0);
}

void ResponseCurve::refine(double low, double high, int depth) {
  const double middle = std::sqrt(low * high);
  const std::complex<double> change = std::log(values_.at(high) / values_.at(low));
  // These end the bisection at a pole or a zero on the imaginary axis.
  constexpr int most_depth = 24;
  constexpr double least_width = 1e-10;
  // The change in log gain and phase that is left between neighbours. It trades points against smoothness.
  constexpr double coarse_change = 0.15;
  constexpr double fine_change = 0.3;
  if (depth > most_depth || values_.size() >= most_points || !(middle > low * (1 + least_width)) ||
      !std::isfinite(std::abs(change)) || std::abs(change) < (depth < 2 ? coarse_change : fine_change)) {
    return;
  }
  values_[middle] = response_(middle);
  refine(low, middle, depth + 1);
  refine(middle, high, depth + 1);
}

void ResponseCurve::find_peak() {
  auto top = values_.end();
  auto rising = values_.end();  // the highest point since the gain last fell to a trough
  double trough = HUGE_VAL;
  for (auto at = values_.begin(); at != values_.end(); ++at) {
    constexpr double prominence = 1.001;  // a lower peak may be only rounding
    const double gain = std::abs(at->second);
    if (rising == values_.end() ? gain > prominence * trough : gain > std::abs(rising->second)) rising = at;
    trough = std::min(trough, gain);
    if (rising == values_.end() || !(prominence * gain < std::abs(rising->second))) continue;
    if (top == values_.end() || std::abs(rising->second) > std::abs(top->second)) top = rising;
    rising = values_.end();
    trough = gain;
  }
  if (top == values_.end()) return;
  double low = std::prev(top)->first;
  double high = std::next(top)->first;
  constexpr int rounds = 45;  // each keeps 0.6 of the interval, which leaves 1e-10 of it
  for (int round = 0; round < rounds; ++round) {
    const double left = std::lerp(low, high, 0.4);
    const double right = std::lerp(low, high, 0.6);
    if (std::abs(response_(left)) < std::abs(response_(right))) {
      low = left;
    } else {
      high = right;
    }
  }
  values_[peak_ = low] = response_(low);
}

void ResponseCurve::unwrap() {
  // Each integrator lags by a quarter turn, which tells on which turn the phase starts.
  const double low = values_.begin()->first;
  const double slope = std::log2(std::abs(values_.begin()->second / response_(low / 2)));
  double phase = (std::isfinite(slope) ? std::round(slope) * pi / 2 : 0) + pi / 4;
  for (const auto& [frequency, value] : values_) {
    const bool has_phase = std::abs(value) > 0;
    if (has_phase) phase = std::arg(value) + 2 * pi * std::round((phase - std::arg(value)) / (2 * pi));
    points_[frequency] = {std::abs(value), has_phase ? phase : NAN};
  }
}

double ResponseCurve::falls_to(double gain, double from, bool upwards) const {
  auto at = points_.find(from);
  for (; at->second.gain >= gain; std::advance(at, upwards ? 1 : -1)) {
    if (at == (upwards ? std::prev(points_.end()) : points_.begin())) return NAN;
  }
  if (at->first == from) return NAN;
  double inside = std::next(at, upwards ? -1 : 1)->first;
  double outside = at->first;
  constexpr int bisections = 45;  // leave 3e-14 of the interval
  for (int round = 0; round < bisections; ++round) {
    const double middle = (inside + outside) / 2;
    (std::abs(response_(middle)) >= gain ? inside : outside) = middle;
  }
  return inside;
}

double ResponseCurve::bandwidth() const {
  if (static_gain_ != 0) {
    return falls_to(std::abs(static_gain_) / std::numbers::sqrt2, points_.begin()->first, true);
  }
  if (std::isnan(peak_)) return NAN;
  const double half_power = points_.at(peak_).gain / std::numbers::sqrt2;
  return falls_to(half_power, peak_, true) - falls_to(half_power, peak_, false);
}

}  // namespace sensim
