#include <functional>
#include <numbers>
#include <random>

#include "signals/dsp/agreement.hpp"
#include "signals/measure_testing.hpp"
#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

using Formula = std::function<double(double)>;
using Light = std::map<std::string, Waveform>;

constexpr double turn = 2 * std::numbers::pi;

// A fast rise, a slow fall and a dicrotic wave; about 1 high.
double beat(double since) {
  return since < 0 ? 0
                   : since * since * std::exp(2 - since / 0.07) / 0.0196 +
                         0.25 * std::exp(-std::pow((since - 0.42) / 0.09, 2));
}

Formula pulse_at(double bpm) {
  return [bpm](double t) {
    const double since = std::fmod(t * bpm / 60, 1.0);
    return beat(since) + beat(since + 1);
  };
}

// The infrared pulse is 1 % deep, and `both` is a density that the colours share.
Light light_of(
    double duration, double step, const Formula& pulse, double ratio = 0.6,
    const Formula& both = [](double) { return 0.0; }) {
  return {{"red",
           wave_of(duration, step, [&](double t) { return 9e4 * std::exp(-0.01 * (ratio * pulse(t) + both(t))); })},
          {"infrared",
           wave_of(duration, step, [&](double t) { return 2e5 * std::exp(-0.01 * (pulse(t) + both(t))); })}};
}

Light changed(Light light, const std::function<double(double time, double value)>& change) {
  for (auto& [name, wave] : light) std::ranges::transform(wave.times, wave.values, wave.values.begin(), change);
  return light;
}

// Evenly spread, of unit deviation, and the same with every standard library.
Formula noise(unsigned seed) {
  return [source = std::mt19937(seed)](double) mutable {
    return std::sqrt(12.0) * (static_cast<double>(source()) / 4294967296.0 - 0.5);
  };
}

Light noisy(const Light& light, double share, unsigned seed = 1) {
  const Formula source = noise(seed);
  return changed(light, [&](double t, double value) { return value * (1 + share * source(t)); });
}

double ratio_of(const Light& light) { return take("spo2", light).values.at(0); }

std::string refusal_of(const Light& light) {
  return message_of<NoReading>([&] { take("spo2", light); });
}

std::string warnings_of(const Measured& measured) { return joined(measured.warnings); }

Waveform recorded(const std::string& spec) {
  std::vector<std::string> warnings;
  return read_one(spec, warnings);
}

}  // namespace

TEST_CASE("spo2 follows Beer and Lambert's law, or a calibration") {
  for (const auto& [ratio, saturation] : {std::pair{1.12654, 0.70}, {0.66523, 0.85}, {0.33946, 0.97}}) {
    const Measured measured = take("spo2", light_of(10, 0.01, pulse_at(70), ratio));
    CHECK(measured.values[0] == Approx(ratio).epsilon(1e-6));
    CHECK(measured.values[1] == Approx(saturation).margin(1e-5));
    CHECK_THAT(warnings_of(measured), has("theoretical curve"));
  }
  const Light light = light_of(10, 0.01, pulse_at(70), 0.8);
  const Measured line = take("spo2", light, {{"intercept", 1.1}, {"slope", -0.25}});
  CHECK(line.values[1] == Approx(0.9));
  CHECK(line.warnings.empty());
  CHECK(take("spo2", light, {{"intercept", 1.1}, {"slope", -0.1}, {"quadratic", -0.25}, {"divisor", 0.25}})
            .values[1] == Approx(0.86 / 1.2));
  CHECK_THAT(message_of<InputError>([&] { take("spo2", light, {{"slope", -0.25}}); }), has("needs both"));
}

TEST_CASE("spo2 gives no saturation that cannot be") {
  const Light light = light_of(10, 0.01, pulse_at(70), 0.32);
  const Measured near = take("spo2", light, {{"intercept", 1.1}, {"slope", -0.25}});
  CHECK(near.values[1] == 1);
  CHECK_THAT(warnings_of(near), has("102.0 %"));
  const Measured far = take("spo2", light, {{"intercept", 1.1}, {"slope", 0.25}});
  CHECK(std::isnan(far.values[1]));
  CHECK_THAT(warnings_of(far), has("no saturation"));
}

TEST_CASE("spo2 reads slow and fast pulses at any sampling rate") {
  for (const double sampling : {25, 64, 250, 4000}) {
    for (const double bpm : {32, 50, 77, 130, 200, 280}) {
      for (const bool sine : {true, false}) {
        CAPTURE(sampling, bpm, sine);
        const Formula pulse = sine ? [bpm](double t) { return std::sin(turn * bpm / 60 * t) / 2; } : pulse_at(bpm);
        const Measured measured = take("spo2", noisy(light_of(9, 1 / sampling, pulse), 2e-5));
        CHECK(measured.values[0] == Approx(0.6).epsilon(0.01));
        CHECK(60 * measured.values[2] == Approx(bpm).epsilon(0.01));
      }
    }
  }
}

TEST_CASE("spo2 takes counts, volts of either sign, and colours that are sampled differently") {
  Light light = light_of(6, 0.01, pulse_at(70));
  CHECK(ratio_of(changed(light, [](double, double value) { return std::round(value); })) ==
        Approx(0.6).epsilon(0.002));
  CHECK(ratio_of(changed(light, [](double, double value) { return -1e-5 * value; })) == Approx(0.6));
  Light lit = changed(light, [](double t, double value) { return value + 4e4 + 1e3 * t; });
  lit["ambient"] = wave_of(6, 0.1, [](double t) { return 4e4 + 1e3 * t; });
  CHECK(ratio_of(lit) == Approx(0.6));
  light["infrared"] = light_of(7, 1.0 / 64, pulse_at(70))["infrared"];
  CHECK(ratio_of(light) == Approx(0.6).epsilon(0.01));
}

TEST_CASE("spo2 is not misled by what the colours share besides the pulse") {
  const std::map<std::string, Formula> disturbances{
      {"start-up", [](double t) { return 200 * std::exp(-t / 0.05); }},
      {"slow start-up", [](double t) { return 20 * std::exp(-t / 0.5); }},
      {"drift", [](double t) { return 3 * t; }},
      {"breathing", [](double t) { return 2 * std::sin(turn * 0.25 * t); }},
      {"step", [](double t) { return t > 2.3 ? 30 : 0; }},
      {"spikes", [](double t) { return std::fmod(t, 0.7) < 0.012 ? 40 : 0; }},
      {"knock", [](double t) { return 15 * std::exp(-std::pow((t - 2) / 0.15, 2)); }},
      {"hum", [](double t) { return std::sin(turn * 50 * t); }}};
  for (const auto& [name, both] : disturbances) {
    for (const double duration : {5, 30}) {
      for (const double sampling : {64, 1000}) {
        CAPTURE(name, duration, sampling);
        const Measured measured =
            take("spo2", noisy(light_of(duration, 1 / sampling, pulse_at(75), 0.6, both), 1e-4));
        CHECK(measured.values[0] == Approx(0.6).margin(0.02));
        CHECK(60 * measured.values[2] == Approx(75).margin(1));
      }
    }
  }
}

TEST_CASE("spo2 reads around gaps, dropouts and a clipped colour") {
  Light light = light_of(8, 0.01, pulse_at(70));
  CHECK(ratio_of(changed(light, [](double t, double value) { return t > 3 && t < 4.2 ? std::nan("") : value; })) ==
        Approx(0.6));
  CHECK(ratio_of(changed(light, [](double t, double value) { return std::fmod(t, 0.5) < 0.015 ? 0 : value; })) ==
        Approx(0.6));
  for (double& value : light["infrared"].values) value = std::min(value, 2e5 * 0.9985);
  CHECK(ratio_of(light) == Approx(0.6).epsilon(0.01));
}

TEST_CASE("noise does not bias the ratio of spo2") {
  CHECK(ratio_of(noisy(light_of(600, 0.02, pulse_at(70), 0.4), 1.5e-3)) == Approx(0.4).margin(0.01));
}

TEST_CASE("spo2 reads an irregular heart") {
  const Formula spread = noise(3);
  std::vector<double> starts{0};
  while (starts.back() < 60) starts.push_back(starts.back() + 0.8 + 0.17 * spread(0));
  const Measured measured = take("spo2", noisy(light_of(60, 0.01,
                                                        [&](double t) {
                                                          double sum = 0;
                                                          for (const double start : starts) sum += beat(t - start);
                                                          return sum;
                                                        }),
                                               2e-4));
  CHECK(measured.values[0] == Approx(0.6).margin(0.01));
  CHECK(measured.values[2] == Approx(static_cast<double>(starts.size() - 1) / starts.back()).epsilon(0.03));
}

TEST_CASE("the table of spo2 follows a falling saturation") {
  Light light = light_of(120, 0.02, pulse_at(70));
  light["red"] = wave_of(120, 0.02, [](double t) { return std::exp(-0.01 * (0.4 + t / 200) * pulse_at(70)(t)); });
  const Measured measured = take("spo2", light, {{"intercept", 1.1}, {"slope", -0.25}});
  REQUIRE(measured.table[0].values.size() == 29);
  for (std::size_t i = 0; i < 29; ++i) {
    CHECK(measured.table[1].values[i] == Approx(1 - measured.table[0].values[i] / 800).margin(0.001));
  }
  CHECK_THAT(warnings_of(measured), has("the saturation moves"));
}

TEST_CASE("spo2 says why there is no reading") {
  const Light light = light_of(8, 0.01, pulse_at(70));
  const Light level = light_of(8, 0.01, [](double) { return 0.0; });
  CHECK_THAT(refusal_of(level), has("is level"));
  CHECK_THAT(refusal_of(changed(light, [](double, double) { return 0.0; })), has("no light"));
  CHECK_THAT(refusal_of(light_of(1.5, 0.01, pulse_at(70))), has("two seconds"));
  CHECK_THAT(refusal_of(light_of(60, 0.2, pulse_at(70))), has("eight samples a second"));
  CHECK_THAT(refusal_of(changed(light, [](double t, double) { return pulse_at(70)(t) - 0.35; })),
             has("about zero"));
  CHECK_THAT(refusal_of(changed(light, [](double, double value) { return std::round(value / 300); })),
             has("too few steps"));
  CHECK_THAT(refusal_of(light_of(8, 0.01, [](double t) { return t; })), has("does not pulsate"));
  CHECK_THAT(refusal_of(light_of(8, 0.01, [](double t) { return std::sin(turn * 0.25 * t); })), has("no pulse"));
  CHECK_THAT(refusal_of(light_of(8, 1.0 / 64, [](double t) { return std::sin(turn * 50 * t); })), has("hum"));
  CHECK_THAT(refusal_of(light_of(8, 0.01, pulse_at(70), -0.6)), has("do not share"));
  CHECK_THAT(refusal_of(noisy(light_of(8, 0.01, pulse_at(70), 0), 1e-4)), has("do not share"));
  CHECK_THAT(refusal_of({{"red", light.at("red")}, {"infrared", light.at("red")}}), has("the same wave"));
  for (unsigned seed = 1; seed <= 20; ++seed) {
    for (const double duration : {4, 40}) {
      CHECK_THROWS_AS(take("spo2", noisy(light_of(duration, 0.02, [](double) { return 0.0; }), 1e-3, seed)),
                      NoReading);
    }
  }
}

TEST_CASE("the ratio of spo2 follows the reference through real hypoxia") {
  const auto folder = recording_path("ppg/oxiwear");
  if (!folder) return;
  std::vector<double> ratios;
  std::vector<double> references;
  for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
    // A name is TIME-SATURATION-RATE.
    const std::string name = entry.path().filename();
    if (name == "reference.csv") continue;
    CAPTURE(name);
    const std::string path = entry.path();
    const Measured measured = take(
        "spo2", {{"red", recorded(path + ":LEDC2,rate=64Hz")}, {"infrared", recorded(path + ":LEDC1,rate=64Hz")}});
    ratios.push_back(measured.values[0]);
    references.push_back(std::stod(name.substr(5)));
    CHECK(60 * measured.values[2] == Approx(std::stod(name.substr(8))).margin(10));
  }
  REQUIRE(ratios.size() == 29);
  std::vector<double> foretold;
  for (long out = 0; out < std::ssize(ratios); ++out) {
    std::vector<double> x = ratios;
    std::vector<double> y = references;
    x.erase(x.begin() + out);
    y.erase(y.begin() + out);
    const Calibration line = calibrate(x, y, true, true);
    foretold.push_back(line.gain * ratios[out] + line.offset);
  }
  CHECK(error_statistics(foretold, references).rms < 3.5);
}

// These have no reference. The values are SciPy's, from the strongest line of each colour's logarithm.
TEST_CASE("spo2 reads the logs of a MAX30102") {
  const auto folder = recording_path("ppg/max30102");
  if (!folder) return;
  const std::string clip = *folder + "/ExpectedGoodQualitySignals.csv";
  const Measured brief =
      take("spo2", {{"red", recorded(clip + ":RED,rate=25Hz")}, {"infrared", recorded(clip + ":IR,rate=25Hz")}});
  CHECK(brief.values[0] == Approx(0.360).margin(0.03));
  CHECK(60 * brief.values[2] == Approx(68.3).margin(2));
  const Measured logged = take("spo2", {{"red", recorded(*folder + "/red.log,rate=25Hz")},
                                        {"infrared", recorded(*folder + "/ir.log,rate=25Hz")}});
  CHECK(logged.values[0] == Approx(0.341).margin(0.03));
  CHECK(60 * logged.values[2] == Approx(63.9).margin(2));
}
