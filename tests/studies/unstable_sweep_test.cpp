// A point whose solution runs away fails by itself, and the rest of the sweep goes on.
#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// With k above zero the stiffening spring rings ever faster. The work of the damping accounts for all the change of
// its energy, which starts at 75.
const std::string oscillator =
    "parameters: {k: 1}\nvariables: {x: {initial: 1}, v: {initial: 0}, work: {initial: 75}}\n"
    "equations: [der(x) = v, der(v) = k*v - 100*x - 100*x^3, der(work) = k*v^2]\n"
    "measures: {balance: {type: final, of: (v^2/2 + 50*x^2 + 25*x^4)/work}}\nsimulation: {stop: 100 s}\n";

}  // namespace

TEST_CASE("an unstable point ends as a failed row, whatever the number of jobs") {
  const Scratch folder;
  const std::string path = folder.write("oscillator.yaml", oscillator);
  const auto swept = [&](const std::string& jobs) {
    return tabled({"sweep", path, "--vary", "k=-0.01,0,1,0.01,0.05", "--jobs", jobs}).out;
  };
  const std::string table = swept("1");
  CHECK_THAT(table, has("1,nan,false,\"failed: at t = "));
  CHECK_THAT(table, has("the solution is unstable"));
  const auto rows = numbers_of(table);
  REQUIRE(rows.size() == 5);
  for (const std::size_t i : {0, 1, 3, 4}) CHECK(rows[i][1] == Approx(1).epsilon(0.01));
  CHECK(swept("3") == table);
}

TEST_CASE("a runaway that can reach its stop is no failure") {
  const std::string shorter = oscillator.substr(0, oscillator.find("100 s")) + "27 s}\n";
  const Outcome outcome = CompiledModel(diagram_of(shorter), {shared_context}).run();
  CHECK_FALSE(outcome.failure);
  CHECK(outcome.statistics.steps > 1'100'000);
}
