#include "report/plot/scale.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim::plotting {
namespace {

// Rounds a tick step to 1, 2 or 5 times a power of ten, or to a customary angle. The thresholds lie near the
// geometric means of neighbouring choices.
double round_step(double rough, bool in_degrees) {
  if (in_degrees && rough > 12 && rough < 250) {
    return rough < 22 ? 15 : rough < 36 ? 30 : rough < 64 ? 45 : rough < 128 ? 90 : 180;
  }
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  rough /= decade;
  return decade * (rough < 1.4 ? 1 : rough < 3.2 ? 2 : rough < 7 ? 5 : 10);
}

}  // namespace

bool can_show(double value, const PlotAxis& axis) {
  // These leave ample room for arithmetic on the range without overflow or underflow.
  constexpr double greatest_shown = 1e200;
  constexpr double least_shown = 1e-200;
  return std::abs(value) < greatest_shown && (!axis.logarithmic || value > least_shown);
}

void Extremes::include(const std::vector<double>& values, const PlotAxis& axis) {
  for (const double value : values) {
    if (!can_show(value, axis)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
}

// Over less than a factor of two a logarithmic axis might have no tick, and differs little from a linear one.
Scale::Scale(const PlotAxis& axis, Extremes values, double margin, double ticks)
    : logarithmic_(axis.logarithmic && values.high >= 2 * values.low), ticks_(axis.ticks) {
  if (values.low > values.high) values = {0, 1};
  low_ = logarithmic_ ? std::log10(values.low) : values.low;
  high_ = logarithmic_ ? std::log10(values.high) : values.high;
  const double size = std::max(std::abs(low_), std::abs(high_));
  // A range this narrow, relative to its values, is drawn as a constant rather than magnified.
  constexpr double flat_range = 1e-9;
  // Anything smaller is close to underflow, and counts as zero.
  constexpr double negligible = 1e-290;
  const bool flat = high_ - low_ <= std::max(flat_range * size, negligible);
  const double room = !flat ? margin * (high_ - low_) : size > negligible ? 0.1 * size : 1;
  low_ -= room;
  high_ += room;
  step_ = round_step((high_ - low_) / ticks, axis.unit == "deg");
  digits_ = flat ? 4 : std::max(static_cast<int>(std::log10(size / step_)) + 2, 5);
  // Over fewer decades than this, the powers of ten alone give too few ticks.
  constexpr double few_decades = 1.5;
  if (!logarithmic_ || high_ - low_ >= few_decades || !ticks_.empty()) return;
  for (int power = static_cast<int>(std::floor(low_)); power <= high_; ++power) {
    for (const int digit : {1, 2, 3, 5, 7}) ticks_.push_back(digit * std::pow(10, power));
  }
}

std::string Scale::longest_label() const {
  std::string longest;
  for (auto tick = std::llround(std::ceil(low_ / step_)); !logarithmic_ && tick * step_ <= high_; ++tick) {
    longest = std::ranges::max(longest, fmt::format("{:.{}g}", tick * step_, digits_), {}, &std::string::size);
  }
  return longest;
}

std::string Scale::commands(char name, bool labelled) const {
  std::string marks;
  for (const double tick : ticks_) marks += fmt::format("{}{:.12e}", marks.empty() ? "(" : ",", tick);
  marks += !marks.empty() ? ")" : logarithmic_ ? "autofreq" : fmt::format("{:.3g}", step_);
  const auto shown = [&](double value) { return logarithmic_ ? std::pow(10, value) : value; };
  return fmt::format(
      "unset logscale {0}\nset {0}range [{1:.16e}:{2:.16e}]\n{3}set {0}tics {4}\nset format {0} '{5}'\n", name,
      shown(low_), shown(high_), logarithmic_ ? fmt::format("set logscale {}\n", name) : "", marks,
      labelled ? fmt::format("%.{}g", digits_) : "");
}

}  // namespace sensim::plotting
