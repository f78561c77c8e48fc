// Measures and plots see the solution itself, wherever the rows fall. The models are seeded and random, and the
// expected values are closed forms.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "core/compiler/system.hpp"
#include "diagram_testing.hpp"
#include "solvers/ensemble/ensemble_integrator.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

using std::numbers::pi;

double drawn_between(std::mt19937& engine, double low, double high) {
  return low + (high - low) * static_cast<double>(engine()) / 0x1p32;
}

double reading_named(const Outcome& outcome, const std::string& name) {
  if (outcome.failure) FAIL(outcome.failure->message);
  const auto found = std::ranges::find(outcome.readings, name, &Reading::name);
  REQUIRE(found != outcome.readings.end());
  return found->value;
}

bool warns_that(const Outcome& outcome, const std::string& text) {
  return std::ranges::any_of(outcome.warnings,
                             [&](const Diagnostic& each) { return each.message.find(text) != std::string::npos; });
}

Outcome outcome_of_text(const std::string& text, const RowSink& sink = {}) {
  return CompiledModel(diagram_of(text), {shared_context}).run(sink);
}

CompiledModel with_tunable(const std::string& text, const std::string& name) {
  Setup setup{shared_context};
  setup.settings.push_back({name, {}, {.value = 1}, true});
  return {diagram_of(text), setup};
}

double overshoot_at(double damping) { return std::exp(-pi * damping / std::sqrt(1 - damping * damping)); }

}  // namespace

TEST_CASE("no measure of a periodic wave depends on the length of the run") {
  std::mt19937 engine(GENERATE(range(1, 7)));
  const double frequency = std::round(drawn_between(engine, 5, 500));
  const double amplitude = drawn_between(engine, 0.1, 10);
  const double bias = drawn_between(engine, -20, 20);
  const double phase = drawn_between(engine, -3, 3);
  const double duty = drawn_between(engine, 0.01, 0.9);
  // With 1000 periods, every default row is at the same phase.
  const double periods = GENERATE(13, 1000);
  const std::string text = fmt::format(R"(
blocks:
  wave: {{type: sine, frequency: {0} Hz, amplitude: {1}, bias: {2}, phase: {3} rad}}
  pulses: {{type: pulse_train, period: 1/({0} Hz), width: {4}/({0} Hz)}}
outputs: {{y: {{from: wave}}, p: {{from: pulses}}}}
measures:
  mean: {{type: mean, of: y}}
  rms: {{type: rms, of: y}}
  spread: {{type: standard_deviation, of: y}}
  least: {{type: minimum, of: y}}
  swing: {{type: peak_to_peak, of: y}}
  last: {{type: final, of: y}}
  line: {{type: spectrum, of: y}}
  first: {{type: harmonics, of: y, fundamental: {0} Hz}}
  duty: {{type: mean, of: p}}
  ratio: {{type: amplitude_ratio, of: p, against: y, fundamental: {0} Hz}}
simulation: {{stop: {5}}}
)",
                                       frequency, amplitude, bias, phase, duty, periods / frequency);
  INFO(text);
  const Outcome outcome = outcome_of_text(text);
  const auto near = [&](double value) { return Approx(value).epsilon(0).margin(2e-6 * amplitude); };
  CHECK(reading_named(outcome, "mean") == near(bias));
  CHECK(reading_named(outcome, "rms") == near(std::hypot(bias, amplitude / std::sqrt(2))));
  CHECK(reading_named(outcome, "spread") == near(amplitude / std::sqrt(2)));
  CHECK(reading_named(outcome, "least") == near(bias - amplitude));
  CHECK(reading_named(outcome, "swing") == near(2 * amplitude));
  CHECK(reading_named(outcome, "last") == near(bias + amplitude * std::sin(phase)));
  CHECK(reading_named(outcome, "line.frequency") == Approx(frequency).epsilon(1e-3));
  CHECK(reading_named(outcome, "line.amplitude") == Approx(amplitude).epsilon(1e-3));
  CHECK(reading_named(outcome, "first.amplitude") == near(amplitude));
  CHECK(reading_named(outcome, "first.distortion") < 1e-6);
  CHECK(reading_named(outcome, "duty") == Approx(duty).epsilon(1e-8));
  CHECK(reading_named(outcome, "ratio") == Approx(2 / pi * std::sin(pi * duty) / amplitude).epsilon(1e-6));
  CHECK(outcome.warnings.empty());
}

TEST_CASE("no measure of a step depends on the length of the run, the method or the rows") {
  std::mt19937 engine(GENERATE(range(11, 15)));
  const double damping = drawn_between(engine, 0.1, 0.7);
  const double lag = drawn_between(engine, 1e-3, 1e-2);
  const double start = drawn_between(engine, 0.01, 0.5);
  const double stop = GENERATE(3, 100);
  const std::string method = GENERATE("auto", "cvode", "ida", "radau");
  const std::string text = fmt::format(R"(
blocks:
  edge: {{type: step, time: {0} s}}
  line: {{type: second_order, frequency: 20 Hz, damping: {1}, u: edge.y}}
variables: {{x: {{initial: 0}}}}
equations: ['der(x) = (edge.y - x)/({2} s)']
outputs: {{y: {{from: line}}, z: {{from: x}}}}
measures:
  over: {{type: overshoot, of: y}}
  rise: {{type: rise_time, of: z}}
  lag: {{type: time_constant, of: z}}
  settles: {{type: settling_time, of: z, after: {0} s}}
  half: {{type: crossing, of: z, against: z, level: 0.5}}
simulation: {{stop: {3}, method: {4}, rtol: 1e-8}}
)",
                                       start, damping, lag, stop, method);
  INFO(text);
  const Outcome outcome = outcome_of_text(text);
  CHECK(reading_named(outcome, "over") == Approx(overshoot_at(damping)).epsilon(1e-5));
  CHECK(reading_named(outcome, "rise") == Approx(lag * std::log(9)).epsilon(1e-5));
  CHECK(reading_named(outcome, "lag") == Approx(lag).epsilon(1e-5));
  CHECK(reading_named(outcome, "settles") == Approx(lag * std::log(50)).epsilon(1e-5));
  CHECK(reading_named(outcome, "half.time") - start == Approx(lag * std::log(2)).epsilon(1e-5));
  const Outcome with_rows =
      outcome_of_text(text, {.take = [](double, std::span<const double>) {}, .wants_lines = true});
  for (const Reading& reading : outcome.readings) CHECK(reading_named(with_rows, reading.name) == reading.value);
}

TEST_CASE("runs side by side are measured on their solutions, or warned of their rows") {
  const std::string method = GENERATE("auto", "cvode");
  const auto text = [&](const std::string& interval) {
    return R"(
parameters: {k: 1}
blocks:
  line: {type: second_order, frequency: 20 Hz, damping: k/2, u: 1}
outputs: {y: {from: line}, v: {from: k*sin(2*pi*50 Hz*t)}, w: {from: 1 + exp(-((t - k*1 s)/0.1 ms)^2)}}
measures: {over: {type: overshoot, of: y}, hum: {type: rms, of: v}, bell: {type: maximum, of: w}}
simulation: {stop: 10, rtol: 1e-7, method: )" +
           method + interval + "}";
  };
  std::mt19937 engine(21);  // NOLINT(bugprone-random-generator-seed)
  std::vector<std::vector<double>> values(lane_count - 3);
  for (std::vector<double>& each : values) each = {drawn_between(engine, 0.2, 0.8)};

  const CompiledModel compiled = with_tunable(text(""), "k");
  REQUIRE(compiled.lanes() == lane_count);
  REQUIRE(suits_ensemble(compiled.system(), compiled.settings()) == (method == "auto"));
  const std::vector<Outcome> traced = compiled.run_together(values);
  const std::vector<Outcome> coarse = with_tunable(text(", interval: 40 ms"), "k").run_together(values);
  const std::vector<Outcome> fine = with_tunable(text(", interval: 0.5 ms"), "k").run_together(values);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double k = values[i][0];
    CHECK(reading_named(traced[i], "over") == Approx(overshoot_at(k / 2)).epsilon(1e-4));
    CHECK(reading_named(traced[i], "hum") == Approx(k / std::sqrt(2)).epsilon(1e-6));
    CHECK(reading_named(traced[i], "bell") == Approx(2).epsilon(1e-6));
    CHECK(warns_that(coarse[i], "misrepresent 'y'"));
    CHECK(warns_that(coarse[i], "misrepresent 'v'"));
    CHECK(!warns_that(fine[i], "misrepresent 'y'"));
    CHECK(!warns_that(fine[i], "misrepresent 'v'"));
  }
}

TEST_CASE("beyond the bound on memory levels stay exact, and other measures say that they are coarser") {
  // The bound is shared among the waves, so many of them reach it soon.
  std::string text = "measures:\n  line: {type: spectrum, of: sin(2*pi*1 kHz*t)}\n";
  for (int i = 1; i <= 130; ++i) text += fmt::format("  m{0}: {{type: rms, of: {0}*sin(2*pi*1 kHz*t)}}\n", i);
  const Outcome outcome = outcome_of_text(text + "simulation: {stop: 0.5}");
  CHECK(reading_named(outcome, "m130") == Approx(130 / std::sqrt(2)).epsilon(1e-7));
  CHECK(warns_that(outcome, "'line': the wave has more detail than memory allows"));
  CHECK(!warns_that(outcome, "'m130'"));
}

TEST_CASE("the lines of a plot hold every peak, in few points") {
  const std::string interval = GENERATE("", ", interval: 10 ms");
  const Outcome outcome = outcome_of_text(R"(
blocks:
  lamp: {type: pulse_train, period: 1 s, width: 0.1 ms, start: 5 ms, high: 20 mA}
outputs: {i: {from: lamp, unit: mA}, v: {from: sin(2*pi*1 kHz*t)}}
simulation: {stop: 10)" + interval + "}",
                                          {.take = [](double, std::span<const double>) {}, .wants_lines = true});
  REQUIRE(outcome.lines.size() == 2);
  const std::vector<double>& current = outcome.lines[0].y;
  int pulses = 0;
  for (std::size_t i = 1; i < current.size(); ++i) pulses += current[i - 1] == 0 && current[i] > 19.99 ? 1 : 0;
  CHECK(pulses == 10);
  const Series& hum = outcome.lines[1];
  CHECK(hum.x.size() < 10'000);
  std::vector<double> highest(500);
  for (std::size_t i = 0; i + 1 < hum.x.size(); ++i) {
    double& peak = highest[static_cast<std::size_t>(hum.x[i] * 50)];
    peak = std::max(peak, hum.y[i]);
  }
  CHECK(std::ranges::min(highest) == Approx(1).epsilon(2e-3));
}
