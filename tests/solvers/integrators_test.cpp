#include <cmath>

#include "core/compiler/system.hpp"
#include "diagram_testing.hpp"
#include "solvers/initialization/start.hpp"
#include "solvers/integrators/integrator.hpp"

namespace sensim {

TEST_CASE("a step whose iteration matrix is singular is shortened, and not taken unchecked") {
  // Backward Euler's 1/h - 4 is zero at h = 1/4. The second state makes the matrix be formed anew for each solve.
  const auto system = compile(flatten(testing::diagram_of("variables: {x: {initial: 1}, y: {initial: 1}}\n"
                                                          "equations: [der(x) = 4*x, der(y) = -y^2]\n"),
                                      {}));
  for (const auto make : {make_cvode, make_ida}) {
    Evaluator evaluator(system, {}, 1, 1e-6);
    find_start(evaluator, {0, 1});
    Tolerances tolerances(evaluator, 1e-6);
    tolerances.follow(0);
    const std::unique_ptr<Integrator> integrator = make(evaluator, tolerances);
    integrator->restart(0.25);
    REQUIRE(integrator->step(1, 1));
    const auto [y, x] = std::ranges::minmax(evaluator.states());
    CHECK(evaluator.time() > 0);
    CHECK(x == Approx(std::exp(4 * evaluator.time())).epsilon(1e-6));
    CHECK(y == Approx(1 / (1 + evaluator.time())).epsilon(1e-6));
  }
}

}  // namespace sensim
