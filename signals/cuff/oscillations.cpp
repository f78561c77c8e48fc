#include "signals/cuff/oscillations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "signals/cuff/strokes.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

constexpr std::size_t neighbours = 3;  // on each side

using Shape = std::vector<double>;

// Returns the median of `value_of` over the neighbours of the beat `own`.
template <class Value>
double median_near(std::size_t own, std::size_t count, const Value& value_of) {
  std::vector<double> values;
  for (std::size_t i = own - std::min(own, neighbours); i < std::min(own + neighbours + 1, count); ++i) {
    if (i != own) values.push_back(value_of(i));
  }
  return median(values);
}

// The median shape of the neighbours. It locates a beat's trough and peak, which noise would misplace.
Shape template_shape(const std::vector<Shape>& shapes, std::size_t own) {
  Shape usual(shapes[own].size());
  for (std::size_t at = 0; at < usual.size(); ++at) {
    usual[at] = median_near(own, shapes.size(), [&](std::size_t i) { return shapes[i][at]; });
  }
  return usual;
}

// Returns the RMS residual after the template is scaled to the beat by least squares.
double misfit_of(Shape shape, const Shape& usual) {
  // A beat may be only this much smaller or larger than its neighbours before its size counts as misfit.
  constexpr double least_scale = 0.6;
  constexpr double most_scale = 1.6;
  const double power = std::inner_product(usual.begin(), usual.end(), usual.begin(), 0.0);
  const double common = std::inner_product(shape.begin(), shape.end(), usual.begin(), 0.0);
  const double scale = power > 0 ? std::clamp(common / power, least_scale, most_scale) : 1;
  for (std::size_t at = 0; at < shape.size(); ++at) shape[at] -= scale * usual[at];
  return standard_deviation(shape);
}

void mark_disturbed(std::vector<CuffBeat>& beats) {
  // These limits are empirical: lower ones discard good beats, and higher ones let movement into the envelope.
  constexpr double noise_factor = 2.5;
  constexpr double shape_tolerance = 0.12;  // of the neighbours' amplitude
  constexpr double size_factor = 2;
  std::vector<double> misfits(beats.size());
  std::ranges::transform(beats, misfits.begin(), &CuffBeat::misfit);
  const double noise = median(misfits);
  for (std::size_t own = 0; own < beats.size(); ++own) {
    const double usual = median_near(own, beats.size(), [&](std::size_t i) { return beats[i].amplitude; });
    beats[own].disturbed = beats[own].misfit > noise_factor * noise + shape_tolerance * usual ||
                           beats[own].amplitude > size_factor * (usual + noise);
  }
}

// In a burst of movement, some swings resemble one another by chance. They are recognised by lying among disturbed
// beats, or off the rhythm.
void mark_movement_bursts(std::vector<CuffBeat>& beats, double period) {
  constexpr double isolation = 1.6;  // periods to the nearest beat, which means that one is missing on both sides
  const std::vector<CuffBeat> given = beats;
  for (std::size_t i = 2; i + 2 < given.size(); ++i) {
    const bool among =
        (given[i - 2].disturbed || given[i - 1].disturbed) && (given[i + 1].disturbed || given[i + 2].disturbed);
    const bool alone =
        std::min(given[i].time - given[i - 1].time, given[i + 1].time - given[i].time) > isolation * period;
    if (among || alone) beats[i].disturbed = true;
  }
}

std::vector<CuffBeat> beats_of(const Samples& wave, const Samples& pressure, const CuffUpstrokes& upstrokes,
                               const std::vector<bool>& in_step) {
  const auto lead = static_cast<long>(wave.steps_in(0.3 * upstrokes.period));
  const auto length = static_cast<long>(wave.steps_in(0.7 * upstrokes.period));
  std::vector<Shape> shapes;
  std::vector<long> starts;
  for (const std::size_t position : upstrokes.positions) {
    const long start = static_cast<long>(position) - lead;
    if (start < 0 || start + length > std::ssize(wave.values)) continue;
    Shape& shape = shapes.emplace_back(wave.values.begin() + start, wave.values.begin() + start + length);
    const double level = mean_of(shape);
    for (double& value : shape) value -= level;
    starts.push_back(start);
  }
  if (shapes.size() <= neighbours) return {};

  std::vector<CuffBeat> beats;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    const Shape usual = template_shape(shapes, i);
    Shape guide(usual.size());
    std::ranges::transform(shapes[i], usual, guide.begin(), [](double own, double all) { return own + 2 * all; });
    const long trough = std::min_element(guide.begin(), guide.begin() + lead) - guide.begin();
    const long peak = std::max_element(guide.begin() + lead, guide.end()) - guide.begin();
    const auto steps = in_step.begin() + starts[i];
    if (std::find(steps + trough - std::min(trough, 2L), steps + peak + 1, true) != steps + peak + 1) continue;
    beats.push_back({wave.time(static_cast<double>(starts[i] + lead)),
                     (pressure.values[starts[i] + trough] + pressure.values[starts[i] + peak]) / 2,
                     shapes[i][peak] - shapes[i][trough], misfit_of(shapes[i], usual), false});
  }
  mark_disturbed(beats);
  return beats;
}

bool is_noisy(const std::vector<CuffBeat>& beats) {
  // The misfit of the cleaner beats, as a fraction of the amplitude of the larger ones.
  constexpr double most_noise = 0.06;
  std::vector<double> misfits;
  std::vector<double> amplitudes;
  for (const CuffBeat& beat : beats) {
    misfits.push_back(beat.misfit);
    amplitudes.push_back(beat.amplitude);
  }
  return quantile(misfits, 0.25) > most_noise * quantile(amplitudes, 0.85);
}

}  // namespace

Oscillations find_oscillations(const Samples& pressure, const std::optional<Samples>& channel) {
  const std::optional<Levelled> levelled = without_steps(pressure);
  const Samples& source = levelled ? levelled->samples : channel ? *channel : pressure;
  const CuffUpstrokes upstrokes = find_cuff_upstrokes(source);
  Oscillations found{high_passed(source, 0.3), {}, upstrokes.period, levelled.has_value()};
  if (upstrokes.positions.empty()) return found;

  const Samples level = levelled ? source : high_passed(source, 0.3 / upstrokes.period);
  const std::vector<bool> in_step = levelled ? levelled->in_step : std::vector<bool>(source.values.size());
  // Smoothing flattens the narrow beats near systolic pressure more than the others, so use no more than the noise
  // requires. The widths are in periods.
  for (const double sigma : {0.015, 0.03, 0.05, 0.07}) {
    found.wave = gaussian_smoothed(level, sigma * upstrokes.period);
    found.beats = beats_of(found.wave, gaussian_smoothed(pressure, sigma * upstrokes.period), upstrokes, in_step);
    if (!is_noisy(found.beats)) break;
  }
  if (levelled) {
    found.wave = high_passed(found.wave, 0.3 / upstrokes.period);
  } else {
    mark_movement_bursts(found.beats, upstrokes.period);
  }
  return found;
}

}  // namespace sensim
