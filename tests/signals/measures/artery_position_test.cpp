#include <numbers>

#include "signals/measure_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

namespace {

constexpr double pitch = 2e-3;

Waveform pulse(double size, double whistle = 0) {
  return wave_of(2, 1e-3, [&](double t) {
    return 60 + 10 * size + size * std::sin(2 * pi * t) + whistle * std::sin(2 * pi * 170 * t);
  });
}

double bell(double distance) { return std::exp(-distance * distance / (2 * 1.5e-3 * 1.5e-3)); }

Measured locate(const Waveform& left, const Waveform& middle, const Waveform& right) {
  return take("artery_position", {{"left", left}, {"of", middle}, {"right", right}}, {{"pitch", pitch}});
}

Measured locate_bell(double offset) {
  return locate(pulse(bell(offset + pitch)), pulse(bell(offset)), pulse(bell(offset - pitch)));
}

}  // namespace

TEST_CASE("the peak of a bell-shaped profile is found anywhere between the outer sensors") {
  for (const double offset : {-1.9e-3, -0.4e-3, 0.0, 1.1e-3}) {
    const Measured found = locate_bell(offset);
    CHECK(found.values[0] == Approx(offset).margin(1e-9));
    CHECK(found.warnings.empty());
    CHECK(found.values[1] == Approx(bell(offset)).epsilon(1e-6));
  }
}

TEST_CASE("a whistle in an outer sensor does not move the artery") {
  CHECK(locate(pulse(0.5, 0.4), pulse(1), pulse(0.5)).values[0] == Approx(0).margin(1e-6));
}

TEST_CASE("sensors that are too far apart give a warning") {
  CHECK(locate(pulse(0.1), pulse(1), pulse(0.2)).warnings.size() == 1);
}

TEST_CASE("an artery that three pulses do not locate has no position") {
  CHECK_THROWS_WITH(locate_bell(2.1e-3), "the artery lies near or beyond the right sensor");
  CHECK_THROWS_WITH(locate(pulse(4), pulse(1), pulse(0.5)), "the artery lies near or beyond the left sensor");
  CHECK_THROWS_WITH(locate(pulse(0.99), pulse(1), pulse(0.98)), "the three pulses show no clear peak");
  CHECK_THROWS_WITH(locate(pulse(1), pulse(0.5), pulse(1)), "the three pulses show no clear peak");
  CHECK_THROWS_WITH(locate(pulse(1), pulse(0), pulse(1)), "the wave under 'of' has no pulse");
  CHECK_THROWS_WITH(locate(pulse(0.5), pulse(1), pulse(-0.5)),
                    "the waves under 'of' and 'right' do not show the same pulse");
  CHECK_THROWS_WITH(locate(pulse(0.01, 1), pulse(1), pulse(0.5)),
                    "the waves under 'of' and 'left' do not show the same pulse");
}
