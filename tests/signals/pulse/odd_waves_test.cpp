// Waves that no measure was made for.
#include "signals/pulse_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

namespace {

double pulse(double t) { return 1e4 + 2e3 * std::sin(7 * t) + 900 * std::sin(14 * t) + 400 * std::sin(21 * t); }

// The values are 10 ms of a pulse apart, whatever the times say.
template <class Time>
Waveform timed(int count, const Time& time, double shift) {
  Waveform wave;
  for (int i = 0; i < count; ++i) {
    wave.times.push_back(time(i));
    wave.values.push_back(pulse(0.01 * i - shift) + 1e4 * shift * std::sin(0.28 * i));
  }
  return wave;
}

}  // namespace

TEST_CASE("on an absurd time axis every measure gives finite numbers or says why not") {
  const std::vector<std::pair<int, double (*)(int)>> axes{
      {1, [](int) { return 0.0; }},
      {2, [](int i) { return 1.0 * i; }},
      {40, [](int i) { return i < 20 ? 0.0 : 0.01; }},
      {2000, [](int i) { return 1e9 * i; }},
      {2000, [](int i) { return 1e300 * i; }},
      {2000, [](int i) { return 1e-300 * i; }},
      {2000, [](int i) { return i < 1999 ? 0.01 * i : 1e18; }},
      {90, [](int i) { return 0.04 * std::floor(i / 3.0) + 1e-13 * (i % 3); }}};
  for (const auto& [count, time] : axes) {
    for (const MeasureType& type : measure_types()) {
      CAPTURE(type.name, count, time(count - 1));
      std::map<std::string, Waveform> waves;
      std::map<std::string, double> numbers;
      for (const MeasureKey& key : type.keys) {
        if (!key.fallback.empty()) continue;
        if (key.is_waveform()) {
          waves.emplace(key.name, timed(count, time, 0.03 * static_cast<double>(waves.size())));
        } else {
          numbers[key.name] = 1;
        }
      }
      try {
        const Measured measured = take(type.name, waves, numbers);
        for (const double value : measured.values) CHECK((std::isfinite(value) || !measured.warnings.empty()));
      } catch (const NoReading& reason) {
        CHECK_FALSE(std::string(reason.what()).empty());
      }
    }
  }
}

TEST_CASE("a window keeps its samples beside a stray time, and leaves out those that are missing") {
  CHECK(take("maximum", {{"of", {"", {}, {0, 1, 2, 1e18}, {0, 7, 0, 0}}}}).values[0] == 7);
  const Waveform gappy{"", {}, {0, 1, 2, 3, 4}, {NAN, 1, NAN, 3, NAN}};
  CHECK(take("mean", {{"of", gappy}}).values[0] == 2);
  CHECK(take("minimum", {{"of", gappy}}).values[0] == 1);
  CHECK_THAT(no_reading("mean", {{"of", {"", {}, {0, 1}, {NAN, 1}}}}), has("fewer than two samples"));
  CHECK_THAT(no_reading("rms", {{"of", {"", {}, {0, 1}, {1e200, 1}}}}), has("beyond 1e+100"));
}

TEST_CASE("the rounding of a level wave is no signal") {
  const Waveform level = wave_of(20, 0.01, [](double) { return 0.1; });
  const Waveform moving = wave_of(20, 0.01, pulse);
  CHECK_THAT(no_reading("lag", {{"of", level}, {"against", moving}}), has("level"));
  CHECK_THAT(no_reading("harmonics", {{"of", level}}, {{"fundamental", 1.114}}), has("nothing at that frequency"));
  CHECK_THAT(no_reading("amplitude_ratio", {{"of", moving}, {"against", level}}, {{"fundamental", 1.114}}),
             has("nothing at that frequency"));
  const Waveform edge = wave_of(20, 0.01, [](double t) { return t < 9 ? 0.0 : 1.0; });
  CHECK_THAT(no_reading("nonlinearity", {{"of", edge}, {"against", edge}}), has("no samples between"));
}

TEST_CASE("a lag that is out of reach, or between unlike waves, is not given silently") {
  const auto bump = [](double at) {
    return wave_of(9, 0.01, [=](double t) { return std::exp(-std::pow(t - at, 2)); });
  };
  const Measured near = take("lag", {{"of", bump(5.5)}, {"against", bump(3)}});
  CHECK(near.values[0] == Approx(2.5).epsilon(1e-4));
  CHECK(near.warnings.empty());
  CHECK_THAT(no_reading("lag", {{"of", bump(6.5)}, {"against", bump(3)}}), has("over a third"));
  const auto sine = [](double frequency) {
    return wave_of(9, 0.01, [=](double t) { return std::sin(2 * pi * frequency * t); });
  };
  CHECK_THAT(take("lag", {{"of", sine(3)}, {"against", sine(5)}}).warnings.at(0), has("not of one shape"));
}

TEST_CASE("oscillometry takes neither an hour of drift nor a trace of gaps for a deflation") {
  const Waveform drift = wave_of(3600, 0.1, [](double t) { return (150 - t / 40) * mmhg; });
  CHECK_THAT(no_reading("oscillometry", {{"of", drift}}), has("3 s to 30 min"));
  Waveform stray = wave_of(40, 0.01, pulse);
  stray.times.back() = 4000;
  CHECK_THAT(no_reading("oscillometry", {{"of", stray}}), has("mostly gaps"));
}
