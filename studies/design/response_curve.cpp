#include "studies/design/response_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace sensim {
namespace {

using std::numbers::pi;

constexpr double points_in_a_decade = 20;
constexpr std::size_t most_points = 20000;

}  // namespace

ResponseCurve::ResponseCurve(Response response, double low, double high, const std::vector<double>& marks,
                             const std::vector<std::complex<double>>& poles)
    : response_(std::move(response)), peak_(NAN), peak_gain_(NAN) {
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
  for (const double frequency : grid) values_[frequency] = resolved(frequency);
  for (std::size_t i = 1; i < grid.size(); ++i) refine(grid[i - 1], grid[i], 0);
  find_peak();
  unwrap();
  find_static_gain(slowest);
}

std::complex<double> ResponseCurve::resolved(double frequency) const {
  constexpr double most_error = 1e-4;  // of the value, which is 0.001 dB and 0.006 degrees
  const Transfer transfer = response_(frequency);
  return transfer.error <= most_error * std::abs(transfer.value) ? transfer.value : NAN;
}

// At zero frequency, whatever the model conserves makes the equations singular. So the gain is taken at two
// frequencies a decade apart, as far below the slowest pole as rounding allows.
void ResponseCurve::find_static_gain(double slowest) {
  constexpr int most_decades_below = 5;
  // An integrator or a differentiator changes the gain tenfold in a decade, and a finite static gain hardly at all.
  constexpr int unbounded_above = 2;
  constexpr double zero_below = 0.5;
  for (int decade = -most_decades_below; decade < 0; ++decade) {
    const std::complex<double> slow = resolved(slowest * std::pow(10, decade));
    const double change = std::abs(slow / resolved(slowest * std::pow(10, decade + 1)));
    if (std::isnan(change)) continue;
    static_gain_ = change > unbounded_above ? HUGE_VAL : (change > zero_below ? slow.real() : 0);
    return;
  }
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
  // The edge of what rounding hides is approached this closely, so that a notch keeps its flanks.
  constexpr int edge_depth = 10;
  const bool spans_edge = std::isnan(values_.at(low).real()) != std::isnan(values_.at(high).real());
  const bool is_coarse =
      spans_edge ? depth < edge_depth
                 : std::isfinite(std::abs(change)) && std::abs(change) >= (depth < 2 ? coarse_change : fine_change);
  if (depth > most_depth || values_.size() >= most_points || !(middle > low * (1 + least_width)) || !is_coarse) {
    return;
  }
  values_[middle] = resolved(middle);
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
    if (std::isnan(gain)) continue;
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
    if (std::abs(response_(left).value) < std::abs(response_(right).value)) {
      low = left;
    } else {
      high = right;
    }
  }
  values_[peak_ = low] = resolved(low);
  // Only at an undamped pole is a peak lost in rounding.
  peak_gain_ = std::isnan(values_[peak_].real()) ? HUGE_VAL : std::abs(values_[peak_]);
}

// Returns a phase within half a turn of that at a low frequency. Each integrator lags by a quarter turn at zero
// frequency, and from there the phase moves in proportion to the frequency. A negative gain leads by half a turn.
double ResponseCurve::first_phase(double frequency) const {
  constexpr double ratio = 1.01;  // wide enough for the rounding that is allowed, and narrow enough for a delay
  const std::complex<double> slope =
      std::log(response_(ratio * frequency).value / values_.at(frequency)) / std::log(ratio);
  return (std::isfinite(std::abs(slope)) ? std::round(slope.real()) * pi / 2 + slope.imag() : 0) + pi / 4;
}

void ResponseCurve::unwrap() {
  constexpr double about_half_turn = 0.9 * pi;
  constexpr double narrow = 1.001;  // as a ratio of frequencies; across a wider gap the phase may just be quick
  double phase = NAN;
  double last_gain = 0;
  bool is_falling = false;
  for (const auto& [frequency, value] : values_) {
    const double gain = std::abs(value);
    if (gain == 0) points_[frequency] = {0, NAN};
    if (!(gain > 0)) continue;
    if (std::isnan(phase)) phase = first_phase(frequency);
    double turn = std::remainder(std::arg(value) - phase, 2 * pi);
    // At a zero or a pole on the imaginary axis the phase jumps by half a turn, and rounding would say which way.
    // It goes as it would with a little damping: up at a zero and down at a pole.
    if (last_gain > 0 && std::abs(turn) > about_half_turn && is_falling != (turn > 0) &&
        frequency < narrow * points_.rbegin()->first) {
      turn -= std::copysign(2 * pi, turn);
    }
    phase = std::arg(value) + 2 * pi * std::round((phase + turn - std::arg(value)) / (2 * pi));
    points_[frequency] = {gain, phase};
    is_falling = gain < std::exchange(last_gain, gain);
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
    (std::abs(response_(middle).value) >= gain ? inside : outside) = middle;
  }
  return inside;
}

double ResponseCurve::bandwidth() const {
  if (points_.empty()) return NAN;
  if (static_gain_ != 0) {
    return falls_to(std::abs(static_gain_) / std::numbers::sqrt2, points_.begin()->first, true);
  }
  if (!std::isfinite(peak_gain_)) return NAN;
  const double half_power = peak_gain_ / std::numbers::sqrt2;
  return falls_to(half_power, peak_, true) - falls_to(half_power, peak_, false);
}

}  // namespace sensim
