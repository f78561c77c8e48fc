#include <complex>
#include <numeric>

#include "signals/dsp/statistics.hpp"
#include "signals/pulse_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

namespace {

const char* const blind = "blind_identification";
constexpr double fir = 0;
constexpr double tubes = 1;

CosinePulse aorta(double duration = 30) { return {onsets_of(duration, Dice(1).uniforms(40, 0.75, 0.9))}; }

std::vector<double> random_taps(Dice& dice, std::size_t count, double least = 0.05) {
  std::vector<double> taps = dice.uniforms(count, least, 1);
  const double sum = std::reduce(taps.begin(), taps.end());
  for (double& tap : taps) tap /= sum;
  return taps;
}

template <class Input>
Waveform filtered(const Input& input, const std::vector<double>& taps, double duration, double step) {
  return wave_of(duration, step, [&](double t) {
    double sum = 0;
    for (std::size_t k = 0; k < taps.size(); ++k) sum += taps[k] * input(t - static_cast<double>(k) * step);
    return sum;
  });
}

template <class Input>
double error_of(const Measured& measured, const Input& input, bool largest = false) {
  double squares = 0;
  double worst = 0;
  const std::vector<double>& times = measured.table.at(0).values;
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double error = measured.table[1].values[i] - input(times[i]);
    squares += error * error;
    worst = std::max(worst, std::abs(error));
  }
  return largest ? worst : std::sqrt(squares / static_cast<double>(times.size()));
}

// Ten harmonics of 1.2 Hz, at the end of a tube whose load is an impedance in series with R and C in parallel.
struct TubeWave {
  double transit = 0;
  double resistance = 0;  // over the tube's impedance
  double rc = 0;
  double impedance = 1;  // over the tube's

  double operator()(double time) const {
    double sum = 95;
    for (int k = 1; k <= 10; ++k) {
      const std::complex<double> s(0, 2 * pi * 1.2 * k);
      const std::complex<double> load = impedance + resistance / (1.0 + s * rc);
      sum += std::real(std::polar(15 / std::pow(k, 1.4), -pi / 2 - 0.3 * k) * std::exp(s * time) /
                       (std::cosh(s * transit) + std::sinh(s * transit) / load));
    }
    return sum;
  }
};

// The RMS in mmHg between two cycles, after aligning time and mean.
double distance(const Waveform& wave, const Waveform& root) {
  const double period = wave.times.back() - wave.times.front();
  double least = HUGE_VAL;
  for (int shift = -100; shift < 400; ++shift) {
    std::vector<double> errors = root.values;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      errors[i] -=
          wave.at(wave.times[0] + std::fmod(root.times[i] - wave.times[0] + period + 1e-3 * shift, period));
    }
    least = std::min(least, standard_deviation(errors) / mmhg);
  }
  return least;
}

}  // namespace

TEST_CASE("the input of unknown FIR channels comes back within 0.1 mmHg, with their order") {
  const std::size_t taps = GENERATE(2, 3, 5, 8, 13, 21, 40);
  const double step = GENERATE(0.01, 0.002);
  const double least = GENERATE(0.05, -0.5);
  INFO(taps << " taps from " << least << ", at " << step << " s");
  Dice dice(taps);
  const CosinePulse input = aorta();
  const Waveform first = filtered(input, random_taps(dice, taps, least), 12, step);
  const Waveform second = filtered(input, random_taps(dice, taps, least), 12, step);
  const Measured measured = take(blind, {{"of", first}, {"against", second}});
  CHECK(result(blind, measured, "channels") == fir);
  CHECK(result(blind, measured, "order") == taps - 1);
  CHECK(error_of(measured, input, true) < 0.1);
  CHECK(result(blind, measured, "systolic") == Approx(120).margin(0.1));
  CHECK(measured.warnings.empty());
}

TEST_CASE("FIR channels may differ in length, delay, gain and offset") {
  const CosinePulse input = aorta(130);
  std::vector<double> delayed(25);
  delayed[15] = 0.6;
  delayed[24] = 0.3;
  Waveform far = filtered(input, delayed, 120, 0.008);
  for (double& value : far.values) value -= 7;
  const Measured measured = take(blind, {{"of", far}, {"against", filtered(input, {0.5, 0.3, 0.2}, 120, 0.008)}});
  CHECK(error_of(measured, input, true) < 0.1);
}

TEST_CASE("FIR channels of a delay and an echo are not taken for tubes") {
  const CosinePulse input = aorta();
  const Measured measured =
      take(blind, {{"of", filtered(input, {0.8, 0, 0, 0, 0, 0.2}, 12, 0.005)},
                   {"against", filtered(input, {0, 0, 0, 0.7, 0, 0, 0, 0, 0, 0.3}, 12, 0.005)}});
  CHECK(error_of(measured, input, true) < 0.1);
}

TEST_CASE("an order that is too high does no harm, and one that is too low is warned of") {
  Dice dice(2);
  const CosinePulse input = aorta();
  const std::map<std::string, Waveform> waves{{"of", filtered(input, random_taps(dice, 9), 12, 0.01)},
                                              {"against", filtered(input, random_taps(dice, 9), 12, 0.01)}};
  for (const double order : {8, 20}) CHECK(error_of(take(blind, waves, {{"order", order}}), input) < 0.1);
  CHECK_THAT(joined(take(blind, waves, {{"order", 4}}).warnings), has("do not fix filters of order 4"));
  CHECK_THAT(no_reading(blind, waves, {{"order", 300}}), has("at most 199"));
}

TEST_CASE("the input of two tubes with loads comes back at its own time") {
  const auto [near, far] = GENERATE(std::pair{TubeWave{0.03, 1.5, 0}, TubeWave{0.12, 2, 0}},
                                    std::pair{TubeWave{0.083, 6, 0.15}, TubeWave{0.137, 3, 0.06}},
                                    std::pair{TubeWave{0.045, 10, 0.5}, TubeWave{0.19, 4, 0.1}},
                                    std::pair{TubeWave{0.06, 2, 0}, TubeWave{0.13, 5, 0}},
                                    std::pair{TubeWave{0.021, 8, 0.8, 1.5}, TubeWave{0.093, 8, 0.8, 1.5}},
                                    std::pair{TubeWave{0.04, 6, 0.4, 1.3}, TubeWave{0.11, 5, 0.6, 2}});
  const double step = GENERATE(0.01, 0.001);
  INFO(near.transit << " s, at " << step << " s");
  const Measured clean = take(blind, {{"of", wave_of(10, step, far)}, {"against", wave_of(10, step, near)}});
  CHECK(result(blind, clean, "channels") == tubes);
  CHECK(error_of(clean, TubeWave{}) < 0.3);
  Dice dice(3);
  const auto noisy = [&](const TubeWave& wave) {
    return wave_of(30, step, [&](double t) { return wave(t) + 0.5 * dice.normal(); });
  };
  CHECK(error_of(take(blind, {{"of", noisy(near)}, {"against", noisy(far)}}), TubeWave{}) < 0.7);
}

TEST_CASE("echoes on whole samples of an irregular pulse are not taken for FIR channels") {
  const CosinePulse input{onsets_of(40, Dice(4).uniforms(50, 0.7, 0.95))};
  const auto echoed = [&](double transit, double reflection) {
    return wave_of(20, 0.005, [&](double t) {
      double sum = 0;
      for (int k = 0; k < 40; ++k) {
        sum += (1 + reflection) * std::pow(-reflection, k) * input(t + 12 - (2 * k + 1) * transit);
      }
      return sum;
    });
  };
  const Measured measured = take(blind, {{"of", echoed(0.04, 0.4)}, {"against", echoed(0.11, 0.5)}});
  CHECK(error_of(measured, [&](double t) { return input(t + 12); }) < 0.3);
}

TEST_CASE("waves that cannot give an aortic one say why") {
  const Waveform wave = wave_of(20, 0.01, aorta());
  Dice dice(5);
  const auto reason = [&](const Waveform& other) { return no_reading(blind, {{"of", wave}, {"against", other}}); };
  CHECK_THAT(reason(wave), has("same shape"));
  CHECK_THAT(reason(wave_of(20, 0.01, [](double) { return 90; })), has("level"));
  CHECK_THAT(reason(wave_of(20, 0.01, [&](double) { return dice.normal(); })), has("do not keep step"));
  CHECK_THAT(reason(wave_of(20, 0.01, CosinePulse{onsets_of(30, {0.63})})), has("do not keep step"));
}

TEST_CASE("only the longest stretch without a gap is identified") {
  Waveform near = wave_of(20, 0.005, TubeWave{0.03, 1.5, 0});
  near.times.erase(near.times.begin() + 1001, near.times.begin() + 1200);
  near.values.erase(near.values.begin() + 1001, near.values.begin() + 1200);
  const Measured measured = take(blind, {{"of", near}, {"against", wave_of(20, 0.008, TubeWave{0.12, 2, 0})}});
  CHECK_THAT(joined(measured.warnings), has("only 6 to 20 s"));
  CHECK(error_of(measured, TubeWave{}) < 0.3);
}

TEST_CASE("on ADAN56 the aortic wave is nearer the root's than either input, or is warned of") {
  const auto file = recording_path("multisite/adan56_openbf.csv");
  if (!file) return;
  const auto site = [&](int column) { return recorded(*file + ":" + std::to_string(column)); };
  const Waveform root = site(2);
  for (int first = 3; first <= 9; ++first) {
    for (int second = first + 1; second <= 9; ++second) {
      INFO(site(first).name << " and " << site(second).name);
      const Measured measured = take(blind, {{"of", site(first)}, {"against", site(second)}});
      const double reached = distance({"", {}, measured.table[0].values, measured.table[1].values}, root);
      CHECK_THAT(joined(measured.warnings), has("early or late"));
      if (first == 3 && second == 7) {
        CHECK_THAT(joined(measured.warnings), has("fix the aortic one only within"));
      } else {
        CHECK(reached < std::min(distance(site(first), root), distance(site(second), root)));
      }
    }
  }
}
