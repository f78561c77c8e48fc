#include "signals/pulse/beats.hpp"

#include <functional>

#include "signals/dsp/statistics.hpp"
#include "signals/pulse_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

namespace {

std::ptrdiff_t accepted_within(const Beats& beats, double from, double to) {
  return std::ranges::count_if(beats.accepted(),
                               [&](const Beat& beat) { return beat.end > from && beat.start < to; });
}

}  // namespace

TEST_CASE("beats have their closed-form levels and rate from 30 to 220 bpm and from 25 Hz to 10 kHz") {
  const double bpm = GENERATE(30, 72, 140, 220);
  const double sampling = GENERATE(25, 100, 333, 10000);
  INFO(bpm << " bpm at " << sampling << " Hz");
  const double period = 60 / bpm;
  const CosinePulse pulse{onsets_of(40, {period}), std::min(0.16, 0.4 * period)};
  const Measured measured = take("beats", {{"of", wave_of(13 * period, 1 / sampling, pulse)}});
  const double margin = sampling < 100 ? 1 : 0.1;
  CHECK(result("beats", measured, "systolic") == Approx(120).margin(margin));
  CHECK(result("beats", measured, "diastolic") == Approx(80).margin(margin));
  CHECK(result("beats", measured, "mean") == Approx(100).margin(margin));
  CHECK(result("beats", measured, "rate") == Approx(1 / period).epsilon(2e-3));
  CHECK(result("beats", measured, "count") == 12);
  CHECK(result("beats", measured, "rejected") == 0);
  CHECK(measured.warnings.empty());
  CHECK(measured.table[0].values.at(3) == Approx(pulse.foot(6)).margin(sampling < 100 ? 0.01 : 1e-3));
}

TEST_CASE("two whole beats are enough, and one is not") {
  const CosinePulse pulse{onsets_of(4, {0.8})};
  CHECK(result("beats", take("beats", {{"of", wave_of(2.2, 0.01, pulse)}}), "count") == 2);
  CHECK_THAT(no_reading("beats", {{"of", wave_of(1.4, 0.01, pulse)}}), has("fewer than two whole beats"));
}

TEST_CASE("a dicrotic wave of 60 % of the pulse is no beat") {
  const double period = GENERATE(0.45, 0.8, 2.0);
  const Measured measured =
      take("beats", {{"of", wave_of(21 * period, 0.004, CosinePulse{onsets_of(50, {period}), 0.1, 24})}});
  CHECK(result("beats", measured, "rate") == Approx(1 / period).epsilon(1e-3));
  CHECK(result("beats", measured, "count") == 20);
}

TEST_CASE("an echo nearly as strong as its beat is no beat") {
  const double period = GENERATE(0.5, 0.67, 1.0);
  const double height = GENERATE(27, 29, 33);
  const double start = GENERATE(0, 0.3, 0.5, 0.7);
  INFO(height << " in a beat of " << period << " s, from " << start);
  const CosinePulse pulse{onsets_of(50, {period}), 0.11, height};
  const Measured measured =
      take("beats", {{"of", wave_of(20 * period, 0.004, [&](double t) { return pulse(t + start * period); })}});
  CHECK(result("beats", measured, "rate") == Approx(1 / period).epsilon(1e-3));
  CHECK(result("beats", measured, "rejected") == 0);
}

TEST_CASE("a fast and irregular pulse has no echoes") {
  const CosinePulse pulse{onsets_of(100, Dice(5).uniforms(300, 0.3, 0.55)), 0.1};
  CHECK(find_beats(wave_of(pulse.onsets[203] + 0.2, 0.004, pulse)).all.size() == 200);
}

TEST_CASE("beats that take turns are counted, and warned of") {
  const Measured measured = take("beats", {{"of", wave_of(32.6, 0.004, CosinePulse{onsets_of(40, {0.5, 1.1})})}});
  CHECK(result("beats", measured, "rate") == Approx(1 / 0.8).epsilon(0.01));
  CHECK_THAT(joined(measured.warnings), has("take turns"));
}

TEST_CASE("every beat of an irregular rhythm is found at its foot") {
  const std::vector<double> intervals =
      GENERATE(Dice(1).uniforms(200, 0.4, 1.3), std::vector{0.5, 1.1}, std::vector{0.8, 0.5, 1.1});
  const CosinePulse pulse{onsets_of(100, intervals)};
  const Beats beats = find_beats(wave_of(pulse.onsets[73] + 0.3, 0.008, pulse));
  REQUIRE(beats.accepted().size() == 70);
  for (std::size_t i = 0; i < 70; ++i) CHECK(beats.all[i].start == Approx(pulse.foot(i + 3)).margin(1e-3));
}

TEST_CASE("noise, hum, coarse steps and uneven samples barely move the levels") {
  const CosinePulse pulse{onsets_of(70, {0.83})};
  Dice dice(2);
  Waveform uneven = wave_of(60, 0.01, pulse);
  for (std::size_t i = 0; i < uneven.times.size(); ++i) {
    uneven.values[i] = pulse(uneven.times[i] += dice.uniform(0, 0.0099));
  }
  for (const Waveform& wave :
       {wave_of(60, 1e-3, [&](double t) { return pulse(t) + 3 * dice.normal(); }),
        wave_of(60, 1e-3, [&](double t) { return pulse(t) + 5 * std::sin(100 * pi * t); }),
        wave_of(60, 0.008, [&](double t) { return 2 * std::round(pulse(t) / 2); }),
        wave_of(60, 1e-3, [&](double t) { return pulse(std::floor(50 * t) / 50); }), uneven}) {
    const Measured measured = take("beats", {{"of", wave}});
    CHECK(result("beats", measured, "systolic") == Approx(120).margin(1));
    CHECK(result("beats", measured, "diastolic") == Approx(80).margin(1));
    CHECK(result("beats", measured, "count") == 71);
  }
}

TEST_CASE("neither the scale of a wave nor a steep drift matters") {
  const CosinePulse pulse{onsets_of(40, {0.8})};
  for (const double scale : {1e-12, 1e9}) {
    const Beats beats = find_beats(wave_of(32, 0.005, [&](double t) { return scale * (pulse(t) - 100 * t); }));
    REQUIRE(beats.accepted().size() == 39);
    CHECK(beats.all[20].duration() == Approx(0.8).margin(1e-3));
  }
}

TEST_CASE("a wave that falls in systole is read upside down, unless it is a pressure or the user says so") {
  const CosinePulse pulse{onsets_of(20, {0.8})};
  Waveform light = wave_of(16, 0.01, [&](double t) { return 1000 - pulse(t); });
  const Measured measured = take("beats", {{"of", light}});
  CHECK(result("beats", measured, "systolic") == Approx(880).margin(0.1));
  CHECK(measured.table[0].values[0] == Approx(pulse.foot(3)).margin(1e-3));
  CHECK_THAT(joined(measured.warnings), has("falls faster than it rises"));
  CHECK(result("beats", take("beats", {{"of", light}}, {{"upstroke", 1}}), "systolic") == Approx(920).margin(0.1));
  light.unit = *find_unit("Pa");
  CHECK_FALSE(find_beats(light).falling);
}

TEST_CASE("an artefact is rejected, and the beats around it are kept") {
  const CosinePulse pulse{onsets_of(50, {0.8})};
  Dice dice(3);
  struct Artefact {
    std::string name;
    double length;
    std::function<double(double)> wave;
  };
  const std::vector<Artefact> artefacts{
      {"flush", 1.5, [](double) { return 300; }},
      {"short flush", 0.3, [&](double) { return 280 + dice.normal(); }},
      {"zero line", 12, [&](double) { return 0.3 * dice.normal(); }},
      {"short zero line", 0.4, [](double) { return 0; }},
      {"clipping", 4, [&](double t) { return std::min(pulse(t), t < 19.4 ? 115 : HUGE_VAL); }},
      {"clipped floor", 4, [&](double t) { return std::max(pulse(t) - 12, 76.0); }},
      {"calibration steps", 6, [](double t) { return 60 + 20 * std::fmod(std::floor(t / 0.9), 4); }},
      {"pulses on a false level", 2.4, [&](double t) { return pulse(t) + 100; }},
      {"spike", 0.008, [&](double t) { return pulse(t) + 30; }},
      {"dropout", 0.008, [](double) { return 0; }},
      {"noise", 5, [&](double t) { return pulse(t) + 15 * dice.normal(); }},
      {"knocks", 5, [&](double t) { return pulse(t) + 30 * std::sin(23 * t) * std::sin(5 * t); }}};
  for (const Artefact& artefact : artefacts) {
    for (const double start : {15.5, 15.7, 15.9, 16.1}) {
      INFO(artefact.name << " from " << start);
      const double end = start + artefact.length;
      const Beats beats = find_beats(
          wave_of(44, 0.008, [&](double t) { return t >= start && t < end ? artefact.wave(t) : pulse(t); }));
      CHECK(std::ssize(beats.accepted()) >= 54 - std::ceil(artefact.length / 0.8) - 3);
      const double edge = artefact.length > 2 ? 0.8 : 0;
      CHECK(accepted_within(beats, start + edge, end - edge) == 0);
      for (const Beat& beat : beats.accepted()) {
        CHECK(beat.systolic == Approx(120).margin(2));
        CHECK(beat.diastolic == Approx(80).margin(2));
        CHECK(beat.duration() == Approx(0.8).margin(0.03));
      }
    }
  }
}

TEST_CASE("no beat spans a gap, however long") {
  const CosinePulse pulse{onsets_of(40, {0.8})};
  const double gap = GENERATE(0.2, 1.6, 1e7);
  Waveform wave = wave_of(32, 0.01, pulse);
  for (double& time : wave.times) time += time > 16.5 ? gap : 0;
  const Beats beats = find_beats(wave);
  CHECK(accepted_within(beats, 16.5, 16.5 + gap) == 0);
  CHECK(beats.accepted().size() == 38);
}

TEST_CASE("a wave without a pulse gives no reading") {
  Dice dice(4);
  const CosinePulse pulse{onsets_of(200, {0.8})};
  double walk = 0;
  std::vector<Waveform> waves{
      wave_of(120, 0.01, [](double) { return 80; }),
      wave_of(120, 0.01, [](double t) { return t; }),
      wave_of(120, 0.01, [&](double) { return dice.normal(); }),
      wave_of(120, 0.01, [&](double) { return walk += dice.normal(); }),
      wave_of(120, 0.01, [](double t) { return std::sin(2 * pi * 0.25 * t); }),
      wave_of(120, 0.01, [](double t) { return std::sin(2 * pi * 6 * t); }),
      wave_of(120, 0.002, [](double t) { return std::sin(2 * pi * 50 * t); }),
      wave_of(120, 0.01, [&](double t) { return (std::sin(7 * t) > 0 ? 40 : 0) + dice.normal(); }),
      wave_of(120, 0.01, [](double t) { return std::lround(100 * t) % 80 == 0 ? 1 : 0; }),
      wave_of(120, 0.01, [&](double t) { return std::min(pulse(t), 115.0); }),
      wave_of(0.01, 0.01, pulse)};
  for (const double corner : {1, 2, 4}) {
    const Samples smooth = low_passed(low_passed(sampled_evenly(waves[2]), corner), corner);
    waves.push_back({"", {}, smooth.times(), smooth.values});
  }
  for (std::size_t i = 0; i < waves.size(); ++i) {
    INFO("wave " << i);
    CHECK_THAT(no_reading("beats", {{"of", waves[i]}}), has("no pulse"));
  }
  CHECK_THAT(no_reading("beats", {{"of", wave_of(120, 1, pulse)}}), has("1 s apart"));
}

TEST_CASE("a floor that is level in every beat is warned of") {
  const CosinePulse pulse{onsets_of(20, {0.8})};
  const Measured measured =
      take("beats", {{"of", wave_of(16, 0.01, [&](double t) { return std::max(pulse(t), 88.0); })}});
  CHECK_THAT(joined(measured.warnings), has("level floor"));
}

TEST_CASE("beats agree with those of the CNAP monitor, and its start-up is rejected") {
  const auto folder = recording_path("abp/cnap/");
  if (!folder) return;
  const Beats found = find_beats(recorded(*folder + "waveform.csv"));
  CHECK(accepted_within(found, 0, 13) == 0);
  const std::vector<Beat> beats = found.accepted();
  const std::vector<std::pair<std::string, std::function<double(const Beat&)>>> columns{
      {"2", &Beat::systolic}, {"3", &Beat::mean}, {"4", &Beat::diastolic}, {"5", [](const Beat& beat) {
                                                                              return 60 / beat.duration();
                                                                            }}};
  for (const auto& [column, value_of] : columns) {
    const Waveform monitor = recorded(*folder + "beats.csv:" + column);
    std::vector<double> differences;
    for (std::size_t i = 0; i < monitor.times.size(); ++i) {
      // The monitor stamps a beat in its middle.
      const auto beat = std::ranges::upper_bound(beats, monitor.times[i], {}, &Beat::end);
      if (beat != beats.end()) differences.push_back(value_of(*beat) - monitor.values[i]);
    }
    INFO(monitor.name);
    CHECK(std::abs(median(differences)) < 2);
    CHECK(accepted_within(found, monitor.times.front(), monitor.times.back()) ==
          Approx(monitor.times.size()).epsilon(0.02));
  }
}

TEST_CASE("the flushes and zero lines of real arterial lines are no beats") {
  const auto folder = recording_path("abp/wfdb/");
  if (!folder) return;
  const Beats first = find_beats(recorded(*folder + "3975656_0015.hea:ABP"));
  CHECK(accepted_within(first, 0, 10.3) == 0);
  CHECK(accepted_within(first, 251.6, 253.8) == 0);
  const Beats second = find_beats(recorded(*folder + "3975656_0013.hea:ABP"));
  CHECK(accepted_within(second, 0, 4.4) == 0);
  CHECK(accepted_within(second, 6.5, 23.5) == 0);
  CHECK(accepted_within(second, 134, 145) == 0);
  // The patient's heart beats about once a second.
  CHECK(accepted_within(first, 12, 240) > 220);
  CHECK(accepted_within(second, 25, 133) > 100);
}

TEST_CASE("pressures and photoplethysmograms keep the rate of the electrocardiogram beside them") {
  const auto folder = recording_path("abp/wfdb/");
  if (!folder) return;
  struct Case {
    std::string channel;
    double bpm;  // from the R peaks that SciPy's find_peaks gives, over the same time
    double seconds;
  };
  for (const auto& [channel, bpm, seconds] :
       std::vector<Case>{{"041s.hea:ABP", 95.53, 16},
                         {"041s.hea:PAP", 95.53, 16},
                         {"041s.hea:PLETH", 95.53, 16},
                         {"03700181.hea:ABP", 122.59, 600},
                         {"a103l.hea:PLETH,to=160", 126.49, 160},
                         {"3975656_0015.hea:ABP,from=12,to=240", 60.09, 228}}) {
    INFO(channel);
    const Measured measured = take("beats", {{"of", recorded(*folder + channel)}});
    CHECK(60 * result("beats", measured, "rate") == Approx(bpm).epsilon(0.005));
    CHECK(result("beats", measured, "count") > 0.97 * bpm * seconds / 60 - 2);
  }
}
