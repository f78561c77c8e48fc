// Random things are independent unless the diagram ties them together.
#include <cmath>

#include "core/symbolic/operation.hpp"
#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// The first value of the noise block `a`, among others.
double first_noise(const std::string& before, const std::string& after = "") {
  return columns_of("blocks: {" + before + "a: {type: noise, period: 1 s}" + after +
                    "}\noutputs: {y: {from: a}}\nsimulation: {stop: 1}")
      .at("y")
      .front();
}

Ran scattered(const std::vector<std::string>& keys) {
  const Scratch folder;
  std::vector<std::string> arguments{"tolerance", folder.write("test.yaml", R"(
types:
  pair:
    blocks: {c: {type: constant, count: 2, value: index}}
    outputs: {y: {from: sum(c)}}
blocks: {p: {type: pair, count: 2}}
outputs: {y: {from: sum(p)}}
measures: {total: {type: final, of: y}}
simulation: {stop: 1}
)")};
  for (const std::string& key : keys) arguments.insert(arguments.end(), {"--vary", key});
  return tabled(arguments);
}

double deviation_about(double centre, const std::vector<std::vector<double>>& rows, std::size_t column) {
  double sum = 0;
  for (const std::vector<double>& row : rows) sum += std::pow(row.at(column) - centre, 2);
  return std::sqrt(sum / static_cast<double>(rows.size()));
}

}  // namespace

TEST_CASE("a lone source without a seed has seed 1, unless another states that") {
  CHECK(first_noise("") == normal_number(1, 0));
  CHECK(first_noise("b: {type: noise, period: 1 s, seed: 2}, ") == normal_number(1, 0));
  CHECK(first_noise("b: {type: noise, period: 1 s, seed: a.seed + 1}, ") == normal_number(1, 0));
  CHECK(first_noise("b: {type: noise, period: 1 s, seed: 1}, ") != normal_number(1, 0));
}

TEST_CASE("a source without a seed does not depend on the order or the number of the others") {
  const double value = first_noise("b: {type: noise, period: 1 s}, ");
  CHECK(value != normal_number(1, 0));
  CHECK(first_noise("", ", b: {type: noise, period: 1 s}") == value);
  CHECK(first_noise("z: {type: irregular_pulse}, ", ", b: {type: noise, count: 3, period: 1 s}") == value);
}

TEST_CASE("sources in rows and subsystems are uncorrelated") {
  const Columns columns = columns_of(R"(
types:
  channel:
    blocks: {n: {type: noise, count: 2, period: 1 ms}}
blocks: {c: {type: channel, count: 2}}
outputs: {a: {from: c(1).n(1)}, b: {from: c(1).n(2)}, d: {from: c(2).n(1)}}
simulation: {stop: 2.5 s, interval: 1 ms}
)");
  for (const char* other : {"b", "d"}) {
    double sum = 0;
    for (std::size_t i = 0; i < 2500; ++i) sum += columns.at("a").at(i) * columns.at(other).at(i);
    CHECK(std::abs(sum / 2500) < 4 / std::sqrt(2500));  // four standard errors
  }
}

TEST_CASE("the parts of nested rows scatter separately, each about its own value") {
  const Ran ran = scattered({"p.c.value=normal:1%"});
  REQUIRE_THAT(ran.out, has("p(1).c(1).value,p(1).c(2).value,p(2).c(1).value,p(2).c(2).value,total"));
  CHECK(std::abs(deviation_about(2, numbers_of(ran.out), 1) - 0.02) < 5e-4);
  CHECK(std::abs(deviation_about(6, numbers_of(ran.out), 4) - 0.01 * std::sqrt(10)) < 1e-3);
}

TEST_CASE("the scatter of one element overrides that of its row, in either order") {
  const std::string row = "p.c.value=normal:1%";
  const std::string one = "p(2).c(1).value=normal:5%";
  for (const Ran& ran : {scattered({row, one}), scattered({one, row})}) {
    CHECK(std::abs(deviation_about(6, numbers_of(ran.out), 4) - 0.01 * std::sqrt(9 + 25)) < 2e-3);
  }
}
