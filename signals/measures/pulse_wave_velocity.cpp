#include <fmt/core.h>

#include <algorithm>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/measures/pulse.hpp"

namespace sensim {
namespace {

void compute_pulse_wave_velocity(const MeasureInput& input, Measured& measured) {
  // The standard error of the median of normal values is this many times that of their mean.
  constexpr double median_error_factor = 1.25;
  constexpr double least_significance = 3;  // standard errors by which the transit must differ from zero
  constexpr double least_transit = 1e-5;    // s
  constexpr double notable_error = 0.05;    // of the transit time; a larger uncertainty gets a warning
  const auto far_cycles = single_cycle_repeated(input.waveforms.at("of"));
  const auto near_cycles = single_cycle_repeated(input.waveforms.at("against"));
  const bool is_single = far_cycles && near_cycles;
  if (is_single) measured.warnings.emplace_back("the waves are taken as one cycle of a periodic pulse");
  const Waveform& far_wave = is_single ? *far_cycles : input.waveforms.at("of");
  const Waveform& near_wave = is_single ? *near_cycles : input.waveforms.at("against");

  // Smoothing moves a foot a little, so both waves get the same.
  Beats far = beats_of(far_wave, input, measured);
  const Beats near = beats_of(near_wave, input, measured, far.corner);
  if (near.corner < far.corner) far = beats_of(far_wave, input, measured, near.corner);
  if (input.wants_details) {
    measured.panels = {beats_panel(near_wave, near, {"near", like_against}),
                       beats_panel(far_wave, far, {"far", like_of})};
  }
  require_a_pulse(far, "of");
  require_a_pulse(near, "against");

  // A far foot is also sought a little before the near one, so that waves given the wrong way round show as such.
  Transits transits = transits_of(near, far, 0.3);
  const double transit = median(transits.times);
  const double spread = robust_deviation(transits.times);
  if (is_single) transits.times = {transit};
  const auto count = static_cast<double>(transits.times.size());
  if (input.wants_details) {
    std::vector<double> starts(transits.times.size());
    for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = transits.beats[i].start;
    measured.table = {{{"t", "s"}, starts}, {{"transit_time", "ms"}, transits.times}};
    measured.panels.push_back(
        {{"time", "s"}, {"transit time", "ms"}, {{"transit time", starts, transits.times, Series::Style::points}}});
  }

  const double error = median_error_factor * spread / std::sqrt(count);
  if (std::abs(transit) <= std::max(least_significance * error, least_transit)) {
    throw NoReading("the feet of the two waves cannot be told apart in time");
  }
  if (transit < 0) {
    throw NoReading(
        fmt::format("the wave under 'of' comes {:.3g} ms before that under 'against', but must be the one farther "
                    "from the heart",
                    -1e3 * transit));
  }
  if (error > notable_error * transit) {
    measured.warnings.push_back(fmt::format("the transit time is uncertain by {:.2g} %", 100 * error / transit));
  }
  if (const double by_low_feet = median(transits.low_foot_times);
      std::abs(by_low_feet - transit) > notable_error * transit) {
    measured.warnings.push_back(fmt::format(
        "the upstrokes differ in shape, as when an echo joins one of them, so the velocity is doubtful; "
        "their lowest parts are {:.3g} ms apart",
        1e3 * by_low_feet));
  }
  if (transit > 0.5 * transits.period) {
    measured.warnings.emplace_back(
        "the transit takes over half a beat; see that 'of' is the wave farther from the heart");
  }
  measured.values = {input.numbers.at("distance") / transit, transit, count};
}

}  // namespace

MeasureType pulse_wave_velocity_measure() {
  using Kind = MeasureKey::Kind;
  return {"pulse_wave_velocity",
          "The speed of the pulse between two sites, from foot to foot.",
          {{"of", Kind::waveform, "the wave farther from the heart"},
           {"against", Kind::waveform, "the nearer"},
           {"distance", Kind::positive, "how much longer the path to the farther site is", "m"},
           upstroke_key()},
          {{"velocity", "m/s"}, {"transit_time", "ms"}, {"count"}},
          compute_pulse_wave_velocity};
}

}  // namespace sensim
