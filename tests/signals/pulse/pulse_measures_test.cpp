#include "signals/pulse_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

namespace {

// Arcs of cosines between turning points, given as the time in the beat and the level.
struct Arcs {
  std::vector<std::pair<double, double>> points;

  double operator()(double time) const {
    const double since = std::fmod(time + 0.5, points.back().first);
    const auto to = std::ranges::upper_bound(points, since, {}, &std::pair<double, double>::first);
    const double share = (since - to[-1].first) / (to->first - to[-1].first);
    return std::lerp(to[-1].second, to->second, std::pow(std::sin(pi / 2 * share), 2));
  }
};

// A wave that starts at a corner at 0.5 s and every 0.9 s, and a share of it again after a delay.
struct Echoed {
  double delay = 0;
  double share = 0;

  double operator()(double time) const {
    const auto forward = [](double t) {
      const double since = std::fmod(t + 1.3, 0.9);
      const double part = std::min(since / 0.34, 1.0);
      const double rebound = std::clamp((since - 0.34) / 0.1, 0.0, 1.0);
      return 25 * std::sin(pi * part) * (1 + std::cos(pi * part) / 2) + 2 * std::sin(pi * rebound) +
             10 * std::min(part, (0.9 - since) / 0.56);
    };
    return 80 + forward(time) + share * forward(time - delay);
  }
};

}  // namespace

TEST_CASE("a contour's points are those it was built from, with the second peak higher or lower") {
  const double second = GENERATE(120, 104);
  const double sampling = GENERATE(125, 1000);
  const double noise = GENERATE(0, 0.5);
  INFO("second peak " << second << " at " << sampling << " Hz, noise " << noise);
  const Arcs arcs{{{0, 80}, {0.1, 110}, {0.17, 102}, {0.25, second}, {0.36, 92}, {0.44, 97}, {0.903, 80}}};
  Dice dice(1);
  const Measured measured =
      take("pulse_contour",
           {{"of", wave_of(60, 1 / sampling, [&](double t) { return arcs(t) + noise * dice.normal(); })}});
  const auto value = [&](const char* name) { return result("pulse_contour", measured, name); };
  const double foot = 0.1 * (0.5 - 1 / pi);
  const double peak = std::max(second, 110.0);
  CHECK(value("systolic") == Approx(peak).margin(0.3));
  CHECK(value("diastolic") == Approx(80).margin(0.3));
  CHECK(value("peak_time") == Approx((second > 110 ? 0.25 : 0.1) - foot).margin(0.004));
  CHECK(value("notch") == Approx(92).margin(0.3));
  CHECK(value("notch_time") == Approx(0.36 - foot).margin(0.005));
  CHECK(value("augmentation_index") == Approx((second - 110) / (peak - 80)).margin(0.015));
  for (std::size_t i = 0; i < measured.table[0].values.size(); i += 20) {
    CHECK(measured.table[1].values[i] == Approx(arcs(measured.table[0].values[i] + foot + 0.403)).margin(1));
  }
}

TEST_CASE("a shoulder on the upstroke gives the augmentation index") {
  // Two steps, of 30 and of 10, with a level inflection between them at 0.1 s
  const Arcs arcs{{{0, 80}, {0.1, 110}, {0.22, 120}, {0.36, 98}, {0.43, 101}, {0.9, 80}}};
  const Measured measured = take("pulse_contour", {{"of", wave_of(9, 0.001, arcs)}});
  CHECK(result("pulse_contour", measured, "augmentation_index") == Approx(0.25).margin(0.005));
}

TEST_CASE("the return time is the delay of an echo, from the start of the upstroke to late in systole") {
  const double delay = GENERATE(0.04, 0.07, 0.1, 0.15, 0.2);
  const double share = GENERATE(0.3, 0.6);
  const double sampling = GENERATE(250, 1000);
  INFO(share << " after " << delay << " s, at " << sampling << " Hz");
  const Measured measured = take("pulse_contour", {{"of", wave_of(10, 1 / sampling, Echoed{delay, share})}});
  CHECK(result("pulse_contour", measured, "return_time") == Approx(delay).margin(0.003));
  if (delay == 0.04) CHECK_THAT(joined(measured.warnings), has("doubtful"));
}

TEST_CASE("an echo on the upstroke augments the pulse by what lies above its onset") {
  const Echoed pulse{0.08, 0.6};
  const Waveform wave = wave_of(10, 0.001, pulse);
  const double peak = std::ranges::max(wave.values);
  CHECK(result("pulse_contour", take("pulse_contour", {{"of", wave}}), "augmentation_index") ==
        Approx((peak - pulse(0.5 + 0.08)) / (peak - pulse(0.5))).margin(0.02));
}

TEST_CASE("an echo that is steeper than the first rise does not move the foot") {
  const double delay = GENERATE(0.04, 0.07, 0.1, 0.16);
  const double share = GENERATE(0.6, 1.5);
  const double noise = GENERATE(0, 0.3);
  INFO(share << " after " << delay << " s, noise " << noise);
  Dice dice(4);
  const Waveform far = wave_of(30, 0.002, [&](double t) {
    return Echoed{delay, share}(t - 0.07) + noise * dice.normal();
  });
  const Measured measured =
      take("pulse_wave_velocity", {{"of", far}, {"against", wave_of(30, 0.002, Echoed{})}}, {{"distance", 0.56}});
  CHECK(measured.values[0] == Approx(8).epsilon(0.03));
  CHECK(result("interval_variability", take("interval_variability", {{"of", far}}), "rmssd") < 0.003);
}

TEST_CASE("upstrokes of very different shape are warned of") {
  const CosinePulse near{onsets_of(30, {0.9}), 0.08};
  const CosinePulse far{near.onsets, 0.3};
  const Measured measured = take(
      "pulse_wave_velocity",
      {{"of", wave_of(20, 0.002, [&](double t) { return far(t - 0.03); })}, {"against", wave_of(20, 0.002, near)}},
      {{"distance", 0.5}});
  CHECK_THAT(joined(measured.warnings), has("differ in shape"));
}

TEST_CASE("a contour without a shoulder or a notch says so") {
  const Measured measured =
      take("pulse_contour", {{"of", wave_of(10, 0.002, [](double t) { return std::sin(7 * t); })}});
  CHECK(std::isnan(result("pulse_contour", measured, "notch_time")));
  CHECK(std::isnan(result("pulse_contour", measured, "augmentation_index")));
  CHECK_THAT(joined(measured.warnings), has("no dicrotic notch") && has("no shoulder"));
}

TEST_CASE("ejection lasts as long at every site of ADAN56, from its single cycle") {
  const auto file = recording_path("multisite/adan56_openbf.csv");
  if (!file) return;
  // The file's flow at the root starts at 5.025 s, and the valve stops its backflow at 5.414 s.
  for (int column = 2; column <= 9; ++column) {
    const Measured measured = take("pulse_contour", {{"of", recorded(*file + ":" + std::to_string(column))}});
    CHECK(result("pulse_contour", measured, "notch_time") == Approx(0.39).margin(0.015));
    CHECK_THAT(joined(measured.warnings), has("one cycle"));
  }
}

TEST_CASE("a transit time is found between samples, whatever the two waves' scales and shapes") {
  const double sampling = GENERATE(50, 125, 1000);
  const double delay = GENERATE(0.0137, 0.0833, 0.31);
  INFO(delay << " s at " << sampling << " Hz");
  const CosinePulse near{onsets_of(40, Dice(2).uniforms(60, 0.75, 0.9)), 0.14};
  const CosinePulse far{near.onsets, 0.11};
  const double transit = delay + far.foot(0) - near.foot(0);
  const Measured measured =
      take("pulse_wave_velocity",
           {{"of", wave_of(30, 1 / sampling, [&](double t) { return 1e-3 * far(t - delay); })},
            {"against", wave_of(30, 1 / sampling, near)}},
           {{"distance", 0.6}});
  CHECK(measured.values[1] == Approx(transit).margin(sampling < 100 ? 1e-3 : 2e-4));
  CHECK(measured.values[0] * measured.values[1] == Approx(0.6));
}

TEST_CASE("noise on one wave does not bias the transit time") {
  const CosinePulse pulse{onsets_of(130, {0.83})};
  Dice dice(3);
  const Measured measured =
      take("pulse_wave_velocity",
           {{"of", wave_of(120, 0.002, [&](double t) { return pulse(t - 0.07) + dice.normal(); })},
            {"against", wave_of(120, 0.008, pulse)}},
           {{"distance", 0.56}});
  CHECK(measured.values[0] == Approx(8).epsilon(0.015));
}

TEST_CASE("waves in the wrong order, alike, or of two hearts give no velocity") {
  const CosinePulse pulse{onsets_of(40, {0.8})};
  const Waveform wave = wave_of(30, 0.004, pulse);
  const auto reason = [&](const Waveform& far) {
    return no_reading("pulse_wave_velocity", {{"of", far}, {"against", wave}}, {{"distance", 0.5}});
  };
  CHECK_THAT(reason(wave_of(30, 0.004, [&](double t) { return pulse(t + 0.08); })), has("80 ms before"));
  CHECK_THAT(reason(wave), has("cannot be told apart"));
  CHECK_THAT(reason(wave_of(30, 0.004, CosinePulse{onsets_of(40, {0.87})})), has("do not keep step"));
  CHECK_THAT(reason(wave_of(30, 0.004, [](double) { return 1; })), has("'of' has no pulse"));
}

TEST_CASE("the variability of intervals that follow a sine is its closed form") {
  std::vector<double> intervals(10);
  for (std::size_t i = 0; i < 10; ++i) intervals[i] = 0.8 + 0.1 * std::sin(2 * pi * static_cast<double>(i) / 10);
  const Measured measured =
      take("interval_variability", {{"of", wave_of(800.6, 0.01, CosinePulse{onsets_of(810, intervals)})}});
  const auto value = [&](const char* name) { return result("interval_variability", measured, name); };
  CHECK(value("count") == 1000);
  CHECK(value("mean") == Approx(0.8).epsilon(1e-5));
  CHECK(value("sdnn") == Approx(0.1 / std::sqrt(2.0)).epsilon(2e-3));
  CHECK(value("rmssd") == Approx(0.1 * std::sqrt(2.0) * std::sin(pi / 10)).epsilon(2e-3));
  CHECK(value("sd1") == Approx(0.1 * std::sin(pi / 10)).epsilon(2e-3));
  CHECK(value("sd2") == Approx(0.1 * std::cos(pi / 10)).epsilon(2e-3));
  // Of the ten changes, four are of 59 ms, four of 36 ms and two of none.
  CHECK(value("pnn50") == Approx(0.4).margin(2e-3));
}

TEST_CASE("no change of interval is taken across a rejected beat") {
  std::vector<double> intervals(26, 0.7);
  intervals.resize(60, 0.9);
  const CosinePulse pulse{onsets_of(50, intervals)};
  const double change = pulse.onsets[28];
  const Measured measured =
      take("interval_variability",
           {{"of", wave_of(40, 0.004, [&](double t) { return std::abs(t - change) < 1 ? 0 : pulse(t); })}});
  CHECK(result("interval_variability", measured, "sdnn") == Approx(0.1).margin(0.003));
  CHECK(result("interval_variability", measured, "rmssd") < 1e-3);
}

TEST_CASE("ectopic beats are warned of") {
  const Waveform wave = wave_of(40, 0.008, CosinePulse{onsets_of(50, {0.8, 0.8, 0.8, 0.8, 0.55, 1.05})});
  CHECK_THAT(joined(take("interval_variability", {{"of", wave}}).warnings), has("ectopic"));
}
