#include "signals/waveform.hpp"

#include "testing.hpp"

TEST_CASE("a waveform is straight between its samples and level beyond them") {
  const sensim::Waveform wave{"p", {}, {0, 1, 3}, {2, 4, 0}};
  CHECK(wave.at(-1) == 2);
  CHECK(wave.at(0.25) == 2.5);
  CHECK(wave.at(2.5) == 1);
  CHECK(wave.at(9) == 0);
}
