#include "studies/design/sine_response.hpp"

#include <numbers>

#include "core/compiler/operating_point.hpp"
#include "core/compiler/system.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

// A prime, so that the rows fall on every phase of a clock that fits the period.
constexpr int rows_in_a_cycle = 509;
constexpr int most_cycles_averaged = 1024;

// The first harmonic of whole cycles, as the amplitude of a sine.
std::complex<double> first_harmonic(std::span<const double> values) {
  std::complex<double> sum;
  for (std::size_t i = 0; i < values.size(); ++i) {
    sum += values[i] *
           std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(i % rows_in_a_cycle) / rows_in_a_cycle);
  }
  return sum * std::complex(0.0, 2 / static_cast<double>(values.size()));
}

}  // namespace

SineResponse::SineResponse(const std::shared_ptr<const Definition>& diagram, const Setup& setup, std::size_t output)
    : compiled_(diagram, setup, {},
                [](FlatModel& model, double start) {
                  freeze_and_add_sine(model, start, static_cast<int>(model.tunables.size()) - 1);
                }),
      output_(output) {}

std::vector<double> SineResponse::sample(double amplitude, double frequency, int cycles, bool until_repeat,
                                         Outcome& outcome) const {
  const FlatModel& model = compiled_.system().model;
  RunSettings settings = compiled_.settings();
  settings.stop = settings.start + cycles / frequency;
  settings.period = until_repeat ? 1 / frequency : 0;
  constexpr double most_step_share = 0.05;  // of a period, so that the solver cannot step over the sine
  settings.max_step = std::min(settings.max_step > 0 ? settings.max_step : unbounded, most_step_share / frequency);
  settings.steady_start = model.delays.empty() && model.events.empty();
  std::vector<double> tunables = compiled_.tunable_values();
  tunables.end()[-2] = amplitude;
  tunables.back() = frequency;
  std::vector<double> values;
  const auto next = [&] {
    const auto row = static_cast<double>(values.size());
    return row < cycles * rows_in_a_cycle ? settings.start + row / (rows_in_a_cycle * frequency) : unbounded;
  };
  RunLog log;
  try {
    simulate(compiled_.shared_system(), settings, tunables, 1,
             {next, [&](double /*time*/, std::span<const double> row) { values.push_back(row[output_]); }}, log);
    outcome = {{.warnings = log.warnings[0]}};
    std::erase_if(outcome.warnings,
                  [](const Diagnostic& each) { return each.message.starts_with("the steady start"); });
    if (log.stopped_at) outcome.failure = {{}, "an event stops the run"};
  } catch (const RunError& error) {
    outcome.failure = error.diagnostic();
  }
  return values;
}

SineResponse::Point SineResponse::at(double amplitude, double frequency) const {
  Point point{{NAN, NAN}, NAN};
  std::vector<double> values = sample(amplitude, frequency, 1, true, point.outcome);
  // With a clock or an oscillation of the model's own, the output never repeats, but its first harmonic over many
  // cycles may settle.
  constexpr double most_drift = 0.005;  // between the last two quarters; trades run time against accuracy
  for (int cycles = 16; point.outcome.failure && cycles <= most_cycles_averaged; cycles *= 4) {
    values = sample(amplitude, frequency, cycles, false, point.outcome);
    if (point.outcome.failure) return point;
    values.erase(values.begin(), values.begin() + std::ssize(values) / 2);
    const std::complex<double> early = first_harmonic(std::span(values).first(values.size() / 2));
    const std::complex<double> late = first_harmonic(std::span(values).last(values.size() / 2));
    if (!(std::abs(early - late) <= most_drift * std::abs(late))) {
      point.outcome.failure = {{}, "the response does not settle"};
    }
  }
  if (point.outcome.failure) return point;
  const std::complex<double> first = first_harmonic(values);
  constexpr int error_in_rtol = 10;  // about the error of a whole run
  if (std::abs(first) < error_in_rtol * compiled_.settings().rtol * std::abs(mean_of(values))) {
    point.outcome.warnings.push_back({{},
                                      "the output swings so little about its level that the solver's error shows",
                                      "Raise the amplitude, or lower 'rtol'."});
  }
  point.ratio = first / amplitude;
  point.distortion = std::sqrt(std::max(2 * std::pow(standard_deviation(values), 2) / std::norm(first) - 1, 0.0));
  return point;
}

}  // namespace sensim
