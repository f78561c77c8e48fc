#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/oximetry/light_windows.hpp"

namespace sensim {
namespace {

// S = (intercept + slope R + quadratic R^2)/(1 + divisor R)
struct Curve {
  double intercept;
  double slope;
  double quadratic;
  double divisor;

  double at(double ratio) const {
    return (intercept + (slope + quadratic * ratio) * ratio) / (1 + divisor * ratio);
  }
};

// The Beer-Lambert law for haemoglobin alone at 660 and 940 nm. The extinction coefficients are Prahl's, and a test
// checks them against those of the block `blood`.
constexpr Curve theoretical_curve() {
  constexpr double red_hb = 3226.56;
  constexpr double red_hbo2 = 319.6;
  constexpr double infrared_hb = 693.44;
  constexpr double infrared_hbo2 = 1214;
  constexpr double span = red_hb - red_hbo2;
  return {red_hb / span, -infrared_hb / span, 0, (infrared_hbo2 - infrared_hb) / span};
}

Curve curve_of(const std::map<std::string, double>& numbers) {
  if (numbers.empty()) return theoretical_curve();
  if (!numbers.contains("intercept") || !numbers.contains("slope")) {
    refuse(Location{}, "a calibration of 'spo2' needs both 'intercept' and 'slope'",
           "For the line 110 - 25 R, they are 110 % and -25 %.");
  }
  const auto or_zero = [&](const char* key) { return numbers.contains(key) ? numbers.at(key) : 0; };
  return {numbers.at("intercept"), numbers.at("slope"), or_zero("quadratic"), or_zero("divisor")};
}

// Returns the logarithm of the intensity after ambient light is subtracted, leaving out samples that show no light.
// A wave that is mostly negative comes from an inverting amplifier, and is negated.
Waveform logarithm_of(const MeasureInput& input, const std::string& colour) {
  Waveform wave = input.waveforms.at(colour);
  if (const auto ambient = input.waveforms.find("ambient"); ambient != input.waveforms.end()) {
    for (std::size_t i = 0; i < wave.times.size(); ++i) wave.values[i] -= ambient->second.at(wave.times[i]);
  }
  const auto above = std::ranges::count_if(wave.values, [](double value) { return value > 0; });
  const auto below = std::ranges::count_if(wave.values, [](double value) { return value < 0; });
  if (4 * std::min(above, below) > std::max(above, below)) {
    throw NoReading(fmt::format("the {} wave swings about zero; the ratio needs its steady level too", colour));
  }
  Waveform logarithm;
  for (std::size_t i = 0; i < wave.times.size(); ++i) {
    const double light = above >= below ? wave.values[i] : -wave.values[i];
    if (light <= 0) continue;
    logarithm.times.push_back(wave.times[i]);
    logarithm.values.push_back(std::log(light));
  }
  if (logarithm.times.size() < 2) throw NoReading(fmt::format("the {} wave shows no light", colour));
  return logarithm;
}

// Clamps a saturation to the range 0 to 1, or returns NaN if it lies too far outside.
double within_range(double saturation) {
  // Noise may carry a true value a little beyond the range, but not far.
  constexpr double lowest = -0.05;
  constexpr double highest = 1.05;
  return saturation > lowest && saturation < highest ? std::clamp(saturation, 0.0, 1.0) : std::nan("");
}

// Returns the mean rate, without the windows that may have counted half or double.
double mean_rate(const LightWindows& windows) {
  constexpr double halved = 0.6;  // of the median rate
  constexpr double doubled = 1.7;
  std::vector<double> rates = windows.all(&LightPulse::rate);
  std::ranges::sort(rates);
  const double usual = rates[rates.size() / 2];
  std::erase_if(rates, [&](double rate) { return rate < halved * usual || rate > doubled * usual; });
  return mean_of(rates);
}

void add_warnings(const LightWindows& windows, const Curve& curve, double ratio,
                  std::vector<std::string>& warnings) {
  // Warnings start at this standard error of the saturation, and at this range over the windows.
  constexpr double notable_error = 0.02;
  constexpr double notable_range = 0.05;
  constexpr double most_depth = 0.4;  // AC/DC; more suggests that part of the DC level was removed
  if (!windows.refusals.empty()) {
    warnings.push_back(fmt::format("{} of {} windows are left out: {}", windows.count - windows.read.size(),
                                   windows.count, windows.commonest_refusal()));
  }
  if (std::ranges::none_of(windows.read, &LightPulse::is_confident, &LightWindow::pulse)) {
    warnings.emplace_back("the pulse is so brief or disturbed that it might be movement; look at the plot");
  }
  const double saturation = curve.at(ratio);
  if (!(std::abs(saturation - 0.5) <= 0.5005)) {
    warnings.push_back(fmt::format("the curve gives {:.1f} % at this ratio, {}", 100 * saturation,
                                   std::isnan(within_range(saturation))
                                       ? "which is no saturation; check the calibration, and which wave is red"
                                       : "which is cut to the range of 0 to 100 %"));
  }
  // Windows overlap by half, so only about every second one is independent.
  const double independent = static_cast<double>(windows.read.size() + 1) / 2;
  const double error = median(windows.all(&LightPulse::uncertainty)) / std::sqrt(independent);
  if (const double saturation_error = std::abs(curve.at(ratio + error) - saturation);
      saturation_error > notable_error) {
    warnings.push_back(
        fmt::format("noise leaves the saturation uncertain by about {:.0f} %", 100 * saturation_error));
  }
  const std::vector<double> ratios = windows.all(&LightPulse::ratio);
  const auto unread =
      std::ranges::count_if(ratios, [&](double each) { return std::isnan(within_range(curve.at(each))); });
  if (unread > 0 && !std::isnan(within_range(saturation))) {
    warnings.push_back(fmt::format("in {} of {} windows the curve gives no saturation", unread, ratios.size()));
  }
  const double first = curve.at(quantile(ratios, 0.95));
  const double second = curve.at(quantile(ratios, 0.05));
  if (std::abs(second - first) > notable_range) {
    warnings.push_back(fmt::format("the saturation moves between {:.0f} and {:.0f} %; the result is the median",
                                   100 * first, 100 * second));
  }
  if (median(windows.all(&LightPulse::depth)) > most_depth) {
    warnings.emplace_back(
        "the pulse is over 40 % of the light; if the steady level was reduced, the ratio is wrong");
  }
}

void add_details(const LightWindows& windows, const Curve& curve, Measured& measured) {
  const MeasureResult saturation{"saturation", "%"};
  const MeasureResult rate{"rate", "bpm"};
  measured.table = {{{"t", "s"}}, {saturation}, {{"ratio", ""}}, {rate}};
  for (const auto& [start, end, pulse] : windows.read) {
    // A lone window stands at both its ends, so that the table is still a wave.
    for (const double time : windows.read.size() == 1 ? std::vector{start, end} : std::vector{(start + end) / 2}) {
      const std::array row{time, within_range(curve.at(pulse.ratio)), pulse.ratio, pulse.rate};
      for (std::size_t k = 0; k < row.size(); ++k) measured.table[k].values.push_back(row.at(k));
    }
  }
  if (windows.read.size() < 2) return;
  for (const MeasureColumn* column : {&measured.table[1], &measured.table[3]}) {
    measured.panels.push_back(
        {{"time", "s"},
         column->heading,
         {{column->heading.name, measured.table[0].values, column->values, Series::Style::points}}});
  }
}

void compute_spo2(const MeasureInput& input, Measured& measured) {
  constexpr double least_duration = 1.9;  // s: two seconds, with a margin
  const Curve curve = curve_of(input.numbers);
  const Waveform red = logarithm_of(input, "red");
  const Waveform infrared = logarithm_of(input, "infrared");
  const double start = std::max(red.times.front(), infrared.times.front());
  const double end = std::min(red.times.back(), infrared.times.back());
  if (!(end - start >= least_duration)) throw NoReading("it needs two seconds of both waves");

  const LightWindows windows = read_windows(red, infrared, start, end, input.wants_details);
  if (!windows.red.x.empty()) measured.panels = {{{"time", "s"}, {"pulse", "%"}, {windows.red, windows.infrared}}};
  if (windows.read.empty()) throw NoReading(windows.commonest_refusal());
  // Among many windows of noise, a few pass by chance.
  const auto confident = std::ranges::count_if(windows.read, &LightPulse::is_confident, &LightWindow::pulse);
  if (2 * windows.read.size() < windows.count + 1 && 10 * static_cast<std::size_t>(confident) < windows.count) {
    throw NoReading(
        fmt::format("only {} of {} windows show a pulse, so choose those with 'after' and 'before'; "
                    "elsewhere {}",
                    windows.read.size(), windows.count, windows.commonest_refusal()));
  }
  if (red.values == infrared.values) throw NoReading("'red' and 'infrared' are the same wave");

  const double ratio = median(windows.all(&LightPulse::ratio));
  measured.values = {ratio, within_range(curve.at(ratio)), mean_rate(windows)};
  add_warnings(windows, curve, ratio, measured.warnings);
  if (input.numbers.empty()) {
    measured.warnings.emplace_back(
        "the saturation is that of the theoretical curve; a real sensor needs its 'intercept' and 'slope'");
  }
  if (input.wants_details) add_details(windows, curve, measured);
}

}  // namespace

MeasureType spo2_measure() {
  using Kind = MeasureKey::Kind;
  return {.name = "spo2",
          .description = "Oxygen saturation and pulse rate, from red and infrared light through tissue.",
          .keys = {{"red", Kind::waveform, "the red light, with its steady level"},
                   {"infrared", Kind::waveform_like_of, "the infrared light"},
                   {"ambient", Kind::waveform_like_of, "what is read with both off", "", optional_key},
                   {"intercept", Kind::number,
                    "a in the calibration (a + b R + c R^2)/(1 + d R); else theory at 660 and 940 nm", "%",
                    optional_key},
                   {"slope", Kind::number, "b", "%", optional_key},
                   {"quadratic", Kind::number, "c", "%", optional_key},
                   {"divisor", Kind::number, "d", "", optional_key}},
          .results = {{"ratio", ""}, {"saturation", "%"}, {"rate", "bpm"}},
          .compute = compute_spo2,
          .gives_waveform = true,
          .waveform_unit = "%"};
}

}  // namespace sensim
