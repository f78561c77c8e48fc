// Radau IIA as a method of its own. The cases with known answers run under it too.
#include <cmath>

#include "core/compiler/system.hpp"
#include "diagram_testing.hpp"
#include "solvers/initialization/start.hpp"
#include "solvers/integrators/integrator.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// The state after equal steps, under a tolerance that is too loose to shorten any.
double after_equal_steps(const std::string& equation, double step, int count) {
  const auto system =
      compile(flatten(diagram_of("variables: {x: {initial: 1, nominal: 1e6}}\nequations: [" + equation + "]"), {}));
  Evaluator evaluator(system, {}, 1, 0.1);
  find_start(evaluator, {0, step * count});
  Tolerances tolerances(evaluator, 0.1);
  tolerances.follow(0);
  const std::unique_ptr<Integrator> radau = make_radau(evaluator, tolerances);
  radau->restart(step);
  for (int i = 1; i <= count; ++i) {
    REQUIRE(radau->step(i * step, step));
    REQUIRE(evaluator.time() == i * step);
  }
  return evaluator.states()[0];
}

Ran stats_of(const std::string& text, const std::string& method) {
  const Scratch scratch;
  return program({"run", scratch.write("d.yaml", text), "--method", method, "--json"});
}

}  // namespace

// Hairer and Wanner, "Solving ordinary differential equations II", IV.5.
TEST_CASE("a step of Radau IIA multiplies a decay by the Pade approximant (2, 3) of the exponential") {
  const double z = GENERATE(-0.1, -1.0, -30.0, -1e6, 0.5);
  const double factor = (1 + 2 * z / 5 + z * z / 20) / (1 - 3 * z / 5 + 3 * z * z / 20 - z * z * z / 60);
  CHECK(after_equal_steps("der(x) = " + std::to_string(z) + "*x", 1, 1) == Approx(factor).epsilon(1e-8));
}

TEST_CASE("Radau IIA has order 5") {
  const auto error = [](int steps) {
    return std::abs(after_equal_steps("der(x) = -x - sin(t)", 2.0 / steps, steps) -
                    (std::exp(-2.0) / 2 + (std::cos(2.0) - std::sin(2.0)) / 2));
  };
  CHECK(std::log2(error(8) / error(16)) == Approx(5).margin(0.2));
}

TEST_CASE("stats says which methods ran") {
  const std::string stiff =
      "variables: {x: {initial: 1}}\nsimulation: {stop: 10}\nmeasures: {end: {type: final, of: x}}\nequations: ";
  const std::string smooth = stiff + "[der(x) = 1e7*(cos(t) - x) - sin(t)]";
  for (const std::string method : {"radau", "cvode", "ida"}) {
    const Ran ran = stats_of(smooth, method);
    CHECK(number_in(ran.out, "value") == Approx(std::cos(10.0)).epsilon(1e-5));
    CHECK(number_in(ran.out, method) == number_in(ran.out, "steps"));
  }
  const Ran chosen = stats_of(smooth, "auto");
  CHECK(number_in(chosen.out, "explicit") + number_in(chosen.out, "radau") == number_in(chosen.out, "steps"));
  CHECK(number_in(chosen.out, "radau") == number_in(chosen.out, "stiff_steps"));
  CHECK_THAT(stats_of(stiff + "['der(x) = 1e7*(max(cos(t), 0) - x)']", "auto").out,
             has("\"cvode\"") && !has("\"radau\""));
}

TEST_CASE("a sweep under Radau IIA meets its closed form") {
  const Scratch scratch;
  const std::string path =
      scratch.write("d.yaml",
                    "parameters: {k: 1}\nvariables: {x: {initial: 1}}\nequations: [der(x) = -k*x^2]\n"
                    "simulation: {stop: 1, method: radau}\nmeasures: {end: {type: final, of: x}}");
  const auto rows = numbers_of(tabled({"sweep", path, "--vary", "k=1..1e6:20:log"}).out);
  REQUIRE(rows.size() == 20);
  for (const auto& row : rows) CHECK(row[1] == Approx(1 / (1 + row[0])).epsilon(1e-4));
}
