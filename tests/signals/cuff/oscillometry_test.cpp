#include <array>
#include <functional>
#include <numbers>

#include "signals/cuff/deflation.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measure_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

constexpr double turn = 2 * std::numbers::pi;

// Even between -1 and 1, and the same on every machine.
double scatter(double n) { return 2 * std::fmod(std::abs(43758.5453 * std::sin(12.9898 * n + 1)), 1) - 1; }

// In mmHg, bpm and seconds. The envelope is two half bells, which pass the default ratios at the true pressures.
struct Patient {
  double systolic = 126;
  double diastolic = 78;
  double rate = 70;
  double amplitude = 2;

  double envelope(double cuff) const {
    const double mean = diastolic + (systolic - diastolic) / 3;
    return cuff > mean ? std::pow(0.55, std::pow((cuff - mean) / (systolic - mean), 2))
                       : std::pow(0.75, std::pow((cuff - mean) / (mean - diastolic), 2));
  }

  double oscillation(double t, double cuff) const {
    const double part = std::fmod(t * rate / 60 + 0.05 * std::sin(1.3 * t) + 1, 1);
    const double shape = -std::cos(turn / 2 * (part < 0.2 ? part / 0.2 : 1 + (part - 0.2) / 0.8)) / 2;
    return amplitude * envelope(cuff) * shape;
  }
};

using Formula = std::function<double(double)>;

double steady(double t) { return 175 - 3 * t; }
double nothing(double /*t*/) { return 0; }

// Inflates for 6 s, follows `fall` for `duration`, and dumps.
struct Trace {
  Formula fall = steady;
  double duration = 45;
  Formula added = nothing;
  double step = 0.01;
  Patient patient;

  Waveform wave() const {
    return wave_of(duration + 10, step, [&](double t) {
      const double cuff = fall(std::clamp(t - 6, 0.0, duration)) * std::min(t / 6, 1.0) *
                          std::exp(-2 * std::max(t - 6 - duration, 0.0));
      return mm_hg * (cuff + patient.oscillation(t, cuff) + added(t));
    });
  }
};

Measured reading_of(const Waveform& wave) { return take("oscillometry", {{"of", wave}}); }
std::string refusal_of(const Waveform& wave) {
  return message_of<NoReading>([&] { reading_of(wave); });
}

// To the 3 % and 5 % that are asked of a monitor.
void check_reads(const Waveform& wave, const Patient& patient = {}) {
  const Measured reading = reading_of(wave);
  CHECK(reading.values[0] / mm_hg == Approx(patient.systolic).epsilon(0.03));
  CHECK(reading.values[1] / mm_hg == Approx(patient.diastolic).epsilon(0.03));
  CHECK(reading.values[3] * 60 == Approx(patient.rate).epsilon(0.05));
}

Waveform joined(Waveform first, const Waveform& second) {
  const double start = first.times.back() + 0.01;
  for (const double time : second.times) first.times.push_back(start + time);
  first.values.insert(first.values.end(), second.values.begin(), second.values.end());
  return first;
}

}  // namespace

TEST_CASE("oscillometry reads a clean deflation to a mmHg, and classes it") {
  const auto [systolic, diastolic, word] = GENERATE(
      table<double, double, double>({{120, 80, 0}, {85, 55, 1}, {100, 45, 1}, {150, 85, 2}, {130, 95, 2}}));
  const double rate = GENERATE(40, 75, 180);
  const Measured reading = reading_of(
      Trace{.fall = [](double t) { return 180 - 2 * t; }, .duration = 78, .patient = {systolic, diastolic, rate}}
          .wave());
  CHECK(reading.values[0] / mm_hg == Approx(systolic).margin(1));
  CHECK(reading.values[1] / mm_hg == Approx(diastolic).margin(1));
  CHECK(reading.values[2] / mm_hg == Approx(diastolic + (systolic - diastolic) / 3).margin(3));
  CHECK(reading.values[3] * 60 == Approx(rate).epsilon(0.01));
  CHECK(reading.values[4] == word);
  CHECK(reading.warnings.empty());
}

TEST_CASE("oscillometry does not depend on how the cuff is let down") {
  SECTION("slowly") {
    check_reads(Trace{[](double t) { return 175 - 0.5 * t; }, 270}.wave());
  }
  SECTION("fast") {
    check_reads(Trace{[](double t) { return 175 - 6 * t; }, 23}.wave());
  }
  SECTION("exponentially") {
    check_reads(Trace{[](double t) { return 180 * std::exp(-t / 28); }}.wave());
  }
  SECTION("by hand") {
    check_reads(Trace{[](double t) { return steady(t) + 3 * std::sin(0.7 * t) + std::sin(1.7 * t); }}.wave());
  }
  SECTION("in steps") {
    const double depth = GENERATE(4, 8);
    const double wait = GENERATE(1.5, 2.3);
    const auto stairs = [&](double t) {
      return 175 - depth * (std::floor(t / wait) + std::clamp((std::fmod(t, wait) - wait) / 0.1 + 1, 0.0, 1.0));
    };
    check_reads(Trace{stairs, 136 / depth * wait + 1}.wave());
  }
  SECTION("after a start that was too low") {
    const auto again = [](double t) { return t < 6 ? 120 - 3 * t : std::min(102 + 25 * (t - 6), steady(t - 9)); };
    check_reads(Trace{again, 54}.wave());
  }
}

TEST_CASE("oscillometry bears the faults of a recording") {
  SECTION("any sampling rate") { check_reads(Trace{.step = 1.0 / GENERATE(20, 64, 2000)}.wave()); }
  SECTION("hum") {
    check_reads(Trace{.added = [](double t) { return 4 * std::sin(turn * 60 * t); }, .step = 0.004}.wave());
  }
  SECTION("spikes") {
    check_reads(Trace{.added = [](double t) {
                  return std::fmod(t, 3.7) < 0.025 ? 50 * scatter(std::floor(t)) : 0;
                }}.wave());
  }
  SECTION("a knock") {
    const double when = GENERATE(15, 22, 32, 38);
    check_reads(Trace{.added = [&](double t) { return 8 * std::exp(-std::pow((t - when) / 0.2, 2)); }}.wave());
  }
  SECTION("a coarse converter") {
    Waveform wave = Trace{}.wave();
    for (double& value : wave.values) value = std::round(value / (0.25 * mm_hg)) * 0.25 * mm_hg;
    check_reads(wave);
  }
  SECTION("missing samples") {
    Waveform wave = Trace{}.wave();
    std::fill_n(wave.values.begin() + 2600, 250, NAN);
    check_reads(wave);
  }
}

TEST_CASE("noise as large as the pulse moves oscillometry by less than 3 % RMS") {
  constexpr int runs = 20;
  double systolic = 0;
  double diastolic = 0;
  for (int run = 0; run < runs; ++run) {
    const Measured reading =
        reading_of(Trace{.added = [&](double t) { return scatter(1000 * t + 1e5 * run); }, .step = 0.002}.wave());
    systolic += std::pow(reading.values[0] / mm_hg / Patient{}.systolic - 1, 2) / runs;
    diastolic += std::pow(reading.values[1] / mm_hg / Patient{}.diastolic - 1, 2) / runs;
  }
  CHECK(std::sqrt(systolic) < 0.03);
  CHECK(std::sqrt(diastolic) < 0.03);
}

TEST_CASE("oscillometry reads the last good one of several deflations, and says so") {
  const Waveform wave =
      joined(joined(Trace{.patient = {150, 95}}.wave(), Trace{}.wave()), Trace{.duration = 15}.wave());
  check_reads(wave);
  CHECK_THAT(reading_of(wave).warnings.at(0), has("of 3 deflations, this is the one from 61"));
}

TEST_CASE("oscillometry takes the beats from a channel of their own") {
  const Patient patient;
  const Waveform pulses =
      wave_of(55, 0.02, [&](double t) { return mm_hg * patient.oscillation(t, steady(t - 6)); });
  const Measured reading =
      take("oscillometry", {{"of", Trace{.patient = {.amplitude = 0}}.wave()}, {"oscillation", pulses}});
  CHECK(reading.values[0] / mm_hg == Approx(patient.systolic).margin(1));
  CHECK(reading.values[1] / mm_hg == Approx(patient.diastolic).margin(1));
}

TEST_CASE("oscillometry says why there is no reading") {
  const Patient none{.amplitude = 0};
  CHECK_THAT(refusal_of(wave_of(30, 0.01, [](double t) { return 5 * mm_hg * t; })), has("no deflation"));
  CHECK_THAT(refusal_of(wave_of(1, 0.01, nothing)), has("shorter than"));
  CHECK_THAT(refusal_of(Trace{.step = 0.25}.wave()), has("cannot show a pulse"));
  CHECK_THAT(refusal_of(Trace{[](double t) { return 118 - 3 * t; }, 28}.wave()), has("starts too low"));
  CHECK_THAT(refusal_of(Trace{.duration = 29}.wave()), has("ends too early"));
  CHECK_THAT(refusal_of(Trace{.patient = none}.wave()), has("no pulse"));
  CHECK_THAT(refusal_of(Trace{.added = [](double t) { return scatter(1000 * t); }, .patient = none}.wave()),
             has("no pulse"));
  CHECK_THAT(
      refusal_of(
          Trace{.fall = [](double t) { return 220 - 9 * t; }, .duration = 22, .patient = {.rate = 32}}.wave()),
      has("too slow"));
  const auto shaking = [](double t) {
    return std::abs(t - 30) < 8 ? 3 * (std::sin(4 * t) + std::sin(9.7 * t) + std::sin(15 * t)) : 0;
  };
  CHECK_THAT(refusal_of(Trace{.added = shaking}.wave()), has("movement"));
  const auto tremor = [](double t) { return std::abs(t - 18) < 2.5 ? 3 * std::sin(turn * 3 * t) : 0; };
  CHECK_THAT(refusal_of(Trace{.added = tremor}.wave()), has("movement"));

  // The steps of a converter come regularly, too.
  Waveform stairs =
      Trace{.fall = [](double t) { return 180 * std::exp(-t / 50); }, .duration = 80, .patient = none}.wave();
  for (double& value : stairs.values) value = std::round(value / mm_hg) * mm_hg;
  CHECK_THAT(refusal_of(stairs), has("no pulse"));
}

TEST_CASE("the ratios for a reference are the envelope there, and give that reference back") {
  const Waveform wave = Trace{}.wave();
  const Measured ratios =
      take("oscillometry_ratios", {{"of", wave}}, {{"systolic", 120 * mm_hg}, {"diastolic", 72 * mm_hg}});
  CHECK(ratios.values[0] == Approx(Patient{}.envelope(120)).margin(0.015));
  CHECK(ratios.values[1] == Approx(Patient{}.envelope(72)).margin(0.015));
  const Measured reading = take("oscillometry", {{"of", wave}},
                                {{"systolic_ratio", ratios.values[0]}, {"diastolic_ratio", ratios.values[1]}});
  CHECK(reading.values[0] / mm_hg == Approx(120));
  CHECK(reading.values[1] / mm_hg == Approx(72));

  const Measured beyond =
      take("oscillometry_ratios", {{"of", wave}}, {{"systolic", 200 * mm_hg}, {"diastolic", 110 * mm_hg}});
  CHECK((std::isnan(beyond.values[0]) && std::isnan(beyond.values[1])));
  CHECK_THAT(beyond.warnings.at(1), has("no ratio gives a diastolic pressure of 110 mmHg"));
}

TEST_CASE("ten real deflations are read within 5 +- 8 mmHg, also with noise, hum and fewer samples") {
  const auto folder = recording_path("cuff/ref20");
  if (!folder) return;
  const bool degraded = GENERATE(false, true);
  std::array<std::vector<double>, 2> errors;
  for (const auto& file : std::filesystem::directory_iterator(*folder)) {
    if (file.path().extension() != ".dat") continue;
    const std::string name = file.path().filename().string();  // as in rec04_115-65.dat
    std::ifstream lines(file.path());
    Waveform wave;
    double time = 0;
    double ignored = 0;
    double volts = 0;
    for (int row = 0; lines >> time >> ignored >> volts; ++row) {
      if (degraded && row % 2 == 1) continue;
      wave.times.push_back(time);
      wave.values.push_back(mm_hg *
                            (400 * volts + 40 + (degraded ? scatter(row) + 3 * std::sin(turn * 50 * time) : 0)));
    }
    const Measured reading = reading_of(wave);
    errors[0].push_back(reading.values[0] / mm_hg - std::stod(name.substr(name.find('_') + 1)));
    errors[1].push_back(reading.values[1] / mm_hg - std::stod(name.substr(name.find('-') + 1)));
  }
  for (const std::vector<double>& each : errors) {
    REQUIRE(each.size() == 10);
    CHECK(std::abs(mean_of(each)) < 5);
    CHECK(standard_deviation(each) * std::sqrt(10.0 / 9) < 8);
  }
}
