#include "signals/measures/sampling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/trajectory.hpp"

namespace sensim {
namespace {

constexpr std::size_t fewest_even_samples = 1U << 13U;
constexpr std::size_t most_even_samples = 1U << 21U;  // bounds the memory of a Fourier transform

// The share of a wave's variance that its averaged samples lack.
double variance_lost(const Trajectory& trajectory, const Waveform& samples) {
  const RunningMoments whole = trajectory.moments();
  if (whole.variance <= trajectory.noise * trajectory.noise) return 0;
  const auto square = [&](double value) { return (value - whole.mean) * (value - whole.mean); };
  double squares = -(square(samples.values.front()) + square(samples.values.back())) / 2;
  for (const double value : samples.values) squares += square(value);
  return 1 - squares / static_cast<double>(samples.values.size() - 1) / whole.variance;
}

void set_samples(Waveform& wave, Waveform samples) {
  wave.times = std::move(samples.times);
  wave.values = std::move(samples.values);
}

// Takes ever more samples until they hold nearly all of each wave. Returns false if the most that fit do not.
bool sample_until_resolved(MeasureInput& input) {
  // A sine loses this at 180 samples in a period, and its amplitude is then out by half as much.
  constexpr double negligible_loss = 1e-4;
  constexpr double loss_worth_a_warning = 1e-3;
  // The loss at jumps falls only in proportion to the step. A square wave loses this at 130 samples in a period.
  constexpr double negligible_loss_at_jumps = 1e-2;
  constexpr std::size_t growth = 4;
  double earlier_loss = HUGE_VAL;
  for (std::size_t count = fewest_even_samples;; count *= growth) {
    double loss = 0;
    for (const auto& [key, trajectory] : input.trajectories) {
      set_samples(input.waveforms.at(key), trajectory->averaged(count - 1));
      loss = std::max(loss, variance_lost(*trajectory, input.waveforms.at(key)));
    }
    const bool is_at_jumps = 2 * growth * loss > earlier_loss;
    if (loss <= (is_at_jumps ? negligible_loss_at_jumps : negligible_loss)) return true;
    if (count >= most_even_samples) return loss <= loss_worth_a_warning;
    earlier_loss = loss;
  }
}

// Samples the waves as a monitor would record them. Returns false if the window is too long for that.
bool sample_as_recorded(MeasureInput& input) {
  constexpr double recording_step = 1e-3;         // s; a pulse has nothing of note above 50 Hz
  constexpr double longest_harmless_step = 4e-3;  // s; beats are sought at this step in any case
  bool is_fine = true;
  for (const auto& [key, trajectory] : input.trajectories) {
    const double span = trajectory->end() - trajectory->start();
    const double intervals = std::clamp(std::round(span / recording_step), 1.0, 1.0 * most_even_samples);
    set_samples(input.waveforms.at(key), trajectory->averaged(static_cast<std::size_t>(intervals)));
    is_fine = is_fine && span / intervals <= longest_harmless_step;
  }
  return is_fine;
}

}  // namespace

std::optional<std::string> sample_trajectories(MeasureInput& input, MeasureSampling sampling) {
  using Cause = WaveSummary::Cause;
  if (input.trajectories.empty()) return std::nullopt;
  // A wave that another measure gave has only samples, so those that are read with it need even ones too.
  if (input.trajectories.size() < input.waveforms.size() && sampling != MeasureSampling::physiological) {
    sampling = MeasureSampling::even;
  }
  Cause loss = Cause::jump;
  for (const auto& [key, trajectory] : input.trajectories) loss = std::max(loss, trajectory->loss());
  bool has_enough = true;
  if (sampling == MeasureSampling::even) {
    has_enough = sample_until_resolved(input);
  } else if (sampling == MeasureSampling::physiological) {
    has_enough = sample_as_recorded(input);
  } else {
    for (const auto& [key, trajectory] : input.trajectories) {
      set_samples(input.waveforms.at(key), trajectory->outline());
    }
  }
  if (sampling == MeasureSampling::even || sampling == MeasureSampling::physiological) input.trajectories.clear();

  if (loss == Cause::unresolved) {
    return "the wave turns too often to be followed to the end, so the value is only an estimate";
  }
  if (loss == Cause::merged && sampling != MeasureSampling::levels) {
    return "the wave has more detail than memory allows, so the value is coarser than the solution";
  }
  if (has_enough) return std::nullopt;
  return fmt::format("{} samples are too few for this wave, so the value is coarser than the solution",
                     most_even_samples);
}

}  // namespace sensim
