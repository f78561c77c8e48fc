#include <numbers>

#include "signals/dsp/filters.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measure_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

TEST_CASE("levels of a sine on an offset are its closed forms, on uneven samples too") {
  const auto sine = [](double t) { return 3 + 2 * std::sin(2 * pi * t); };
  Waveform wave = wave_of(1, 1e-4, sine);
  for (std::size_t i = 0; i < wave.times.size(); ++i) wave.values[i] = sine(wave.times[i] *= wave.times[i]);
  for (const auto& [type, value] : std::map<std::string, double>{{"mean", 3},
                                                                 {"rms", std::sqrt(11.0)},
                                                                 {"standard_deviation", std::sqrt(2.0)},
                                                                 {"minimum", 1},
                                                                 {"maximum", 5},
                                                                 {"peak_to_peak", 4},
                                                                 {"final", 3}}) {
    CHECK(take(type, {{"of", wave}}).values[0] == Approx(value).epsilon(1e-6));
  }
}

TEST_CASE("a falling first-order step has the times of its closed form, whenever it starts") {
  const Waveform wave = wave_of(3, 1e-4, [](double t) { return 5 + 2 * std::exp(-std::max(t - 1, 0.0) / 0.1); });
  CHECK(take("rise_time", {{"of", wave}}).values[0] == Approx(0.1 * std::log(9.0)).epsilon(1e-5));
  CHECK(take("time_constant", {{"of", wave}}).values[0] == Approx(0.1).epsilon(1e-5));
  CHECK(take("settling_time", {{"of", wave}}).values[0] == Approx(1 + 0.1 * std::log(50.0)).epsilon(1e-5));
  CHECK(take("overshoot", {{"of", wave}}).values[0] < 1e-7);
}

TEST_CASE("a second-order step overshoots by its closed form") {
  const double damping = 0.3;
  const double root = std::sqrt(1 - damping * damping);
  const Waveform wave = wave_of(80, 1e-3, [&](double t) {
    return 1 - std::exp(-damping * t) * std::sin(root * t + std::acos(damping)) / root;
  });
  CHECK(take("overshoot", {{"of", wave}}).values[0] == Approx(std::exp(-pi * damping / root)).epsilon(1e-6));
}

TEST_CASE("a step that has not settled, or is none, has no reading") {
  const Waveform slow = wave_of(2, 1e-3, [](double t) { return 1 - std::exp(-t); });
  CHECK_THAT(message_of<NoReading>([&] { take("time_constant", {{"of", slow}}); }), has("not settled"));
  CHECK(take("time_constant", {{"of", slow}}, {{"final", 1}}).values[0] == Approx(1).epsilon(1e-5));
  const Waveform bump = wave_of(40, 1e-2, [](double t) { return t * std::exp(-t); });
  CHECK_THAT(message_of<NoReading>([&] { take("rise_time", {{"of", bump}}); }), has("no step"));
  const Waveform edge = wave_of(1, 1e-2, [](double t) { return t > 0.505 ? 1.0 : 0.0; });
  CHECK(take("rise_time", {{"of", edge}}).warnings.size() == 1);
}

TEST_CASE("a parabola lies a quarter below its chord, and a sixth from its best line") {
  const std::map<std::string, Waveform> waves{{"of", wave_of(1, 1e-4, [](double t) { return t * t; })},
                                              {"against", wave_of(1, 1e-3, [](double t) { return 7 * t; })}};
  CHECK(take("nonlinearity", waves).values[0] == Approx(0.25));
  CHECK(take("nonlinearity", waves).values[1] == Approx(-0.25));
  CHECK(take("nonlinearity", waves, {{"line", 1}}).values[0] == Approx(1.0 / 6).epsilon(1e-3));
}

TEST_CASE("the spectrum, the harmonics, the lag and the difference of sines are as they were made") {
  const auto shape = [](double t) {
    return 100 + 2 * std::cos(2 * pi * 1.37 * t + 0.5) + 0.6 * std::sin(2 * pi * 4.11 * t);
  };
  const Waveform wave = wave_of(20, 1e-3, shape);
  const Measured spectrum = take("spectrum", {{"of", wave}});
  CHECK(spectrum.values[0] == Approx(1.37).epsilon(1e-4));
  CHECK(spectrum.values[1] == Approx(2).epsilon(1e-3));
  const Measured harmonics = take("harmonics", {{"of", wave}}, {{"fundamental", 1.37}});
  CHECK(harmonics.values[0] == Approx(2).epsilon(1e-5));
  CHECK(harmonics.values[1] == Approx(0.5).epsilon(1e-5));
  CHECK(harmonics.values[2] == Approx(0.3).epsilon(1e-5));
  const Waveform later = wave_of(20, 2e-3, [&](double t) { return 3 * shape(t - 0.0437); });
  CHECK(take("lag", {{"of", later}, {"against", wave}}).values[0] == Approx(0.0437).epsilon(1e-3));
  const Waveform off = wave_of(10, 1e-3, [&](double t) { return shape(t) - 3 + std::sin(2 * pi * t); });
  const Measured difference = take("difference", {{"of", off}, {"against", wave}});
  CHECK(difference.values[0] == Approx(std::sqrt(9.5)).epsilon(1e-4));
  CHECK(difference.values[1] == Approx(4));
  CHECK(difference.values[2] == Approx(-3));
}

TEST_CASE("the low-pass filter halves a sine at its corner, shifts nothing, and passes a ramp to its ends") {
  const Samples filtered =
      low_passed(sampled_evenly(wave_of(10, 1e-3, [](double t) { return 5 * t + std::sin(4 * pi * t); })), 2);
  for (const std::size_t i : {4000, 4125, 5310}) {
    const double t = filtered.time(static_cast<double>(i));
    CHECK(filtered.values[i] == Approx(5 * t + std::sin(4 * pi * t) / 2).margin(1e-6));
  }
  for (const double rest :
       high_passed(sampled_evenly(wave_of(1, 1e-2, [](double t) { return 3 - 5 * t; })), 0.3).values) {
    CHECK(rest == Approx(0).margin(1e-9));
  }
}

TEST_CASE("thinning averages what it drops, and the running median removes a spike") {
  const Samples thinned =
      sampled_evenly(wave_of(1, 1e-4, [](double t) { return t + std::cos(2 * pi * 100 * t); }), 0.01);
  CHECK(thinned.values.size() == 101);
  CHECK(thinned.values[50] == Approx(0.5));
  CHECK(running_median({0, 1, {1, 2, 90, 4, 5}}, 2).values == std::vector<double>{1, 2, 4, 5, 5});
  CHECK(quantile({4, 1, 3, 2}, 0.5) == 2.5);
  CHECK(robust_deviation({1, 2, 3, 4, 500}) == Approx(1.4826));
}
