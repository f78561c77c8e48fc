#include <numbers>

#include "signals/measure_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;

TEST_CASE("a wave is read where another first reaches a level, between samples that they do not share") {
  const std::map<std::string, Waveform> waves{{"of", wave_of(10, 0.5, [](double t) { return 3 * t; })},
                                              {"against", wave_of(10, 1e-3, [](double t) { return std::sin(t); })}};
  const Measured rising = take("crossing", waves, {{"level", 0.5}});
  CHECK(rising.values[0] == Approx(pi / 2).epsilon(1e-6));
  CHECK(rising.values[1] == Approx(pi / 6).epsilon(1e-6));
  CHECK(take("crossing", waves, {{"level", -0.5}, {"direction", 1}}).values[1] == Approx(7 * pi / 6).epsilon(1e-6));
  CHECK_THROWS_WITH(take("crossing", waves, {{"level", 2}}), "the wave under 'against' never reaches the level");
  CHECK_THROWS_WITH(take("crossing", waves, {{"level", -0.5}}),
                    "the wave under 'against' starts at or beyond the level");
}
