// The rate limiter and the backlash remember their past without a state. Studies at rest must still be right.
#include <cmath>
#include <numbers>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const char* const servo = R"(
blocks:
  s: {type: sine, frequency: 1 Hz, amplitude: 0.1, bias: 2}
  limiter: {type: rate_limiter, rise: 3, initial: 0, u: s}
  play: {type: backlash, width: 0.5, u: s}
  drive: {type: rate_limiter, rise: 3, u: 4*(s - plant)}
  plant: {type: first_order, time_constant: 1 s, u: drive}
outputs: {limited: {from: limiter}, played: {from: play}, position: {from: plant}}
simulation: {stop: 1 s}
)";

Ran study_of(const std::string& text, const std::string& command, std::vector<std::string> options) {
  const Scratch folder;
  options.insert(options.begin(), {command, folder.write("test.yaml", text)});
  const Ran ran = tabled(options);
  INFO(ran.errors);
  REQUIRE(ran.status == 0);
  return ran;
}

std::vector<double> response_of(const std::string& output, const std::vector<std::string>& more = {}) {
  std::vector<std::string> options{"--from", "s", "--to", output, "--at", "1Hz"};
  options.insert(options.end(), more.begin(), more.end());
  return numbers_of(study_of(servo, "bode", options).out).at(0);
}

constexpr double degrees = 180 / std::numbers::pi;

}  // namespace

TEST_CASE("a rate limiter rests at its input, whatever its start value") {
  for (const char* method : {"auto", "ida", "cvode", "radau"}) {
    const auto rows =
        numbers_of(study_of(servo, "run", {"--initial", "steady", "--method", method, "--at", "0,0.5"}).out);
    CHECK(std::abs(rows.at(0).at(1) - 2) < 1e-8);
    CHECK(std::abs(rows.at(0).at(2) - 1.75) < 1e-8);
    CHECK(std::abs(rows.at(0).at(3) - 1.6) < 1e-8);
    CHECK(std::abs(rows.at(1).at(1) - 2) < 1e-8);
    CHECK(std::abs(rows.at(1).at(2) - 1.85) < 1e-8);
  }
  const auto rows = numbers_of(study_of(servo, "steady", {"--vary", "s=-2,3"}).out);
  CHECK(std::abs(rows.at(0).at(1) + 2) < 1e-8);
  CHECK(std::abs(rows.at(1).at(2) - 2.75) < 1e-8);
  CHECK(std::abs(rows.at(1).at(3) - 2.4) < 1e-8);
}

TEST_CASE("a rate limiter adds no lag to a Bode plot") {
  CHECK(std::abs(response_of("limited").at(2)) < 1e-9);
  // The loop is 4/(s + 5).
  const std::vector<double> loop = response_of("position");
  CHECK(std::abs(loop.at(1) - 20 * std::log10(4 / std::hypot(5, 2 * std::numbers::pi))) < 1e-8);
  CHECK(std::abs(loop.at(2) + degrees * std::atan(2 * std::numbers::pi / 5)) < 1e-8);
}

TEST_CASE("large sines give the describing functions of the rate limiter and the backlash") {
  // The output is a triangle with a peak of rise/(4*frequency), which it reaches where it meets the input.
  const std::vector<double> triangle = response_of("limited", {"--amplitude", "2"});
  CHECK(std::abs(triangle.at(1) - 20 * std::log10(8 / std::pow(std::numbers::pi, 2) * 0.75 / 2)) < 1e-3);
  CHECK(std::abs(triangle.at(2) + degrees * std::acos(0.75 / 2)) < 1e-2);
  // For a width of half the amplitude, the parts in phase and in quadrature are these.
  const double real = 2.0 / 3 + std::sqrt(3) / (4 * std::numbers::pi);
  const double imaginary = -0.75 / std::numbers::pi;
  const std::vector<double> play = response_of("played", {"--amplitude", "1"});
  CHECK(std::abs(play.at(1) - 20 * std::log10(std::hypot(real, imaginary))) < 1e-3);
  CHECK(std::abs(play.at(2) - degrees * std::atan2(imaginary, real)) < 1e-2);
}

TEST_CASE("what an exact rate limiter cannot know is warned of") {
  const auto limiter = [](const std::string& keys) {
    return "blocks: {a: {type: rate_limiter, rise: 1, " + keys +
           "}}\noutputs: {y: {from: a}}\nsimulation: {stop: 2}";
  };
  CHECK_THAT(study_of(limiter("u: noevent(t > 1)"), "run", {}).errors, has("may jump with no event"));
  CHECK_THAT(study_of(limiter("u: noevent(t > 1), time_constant: 1 ms"), "run", {}).errors, !has("warning"));
  CHECK_THAT(study_of(limiter("u: t > 1"), "run", {}).errors, !has("warning"));
  CHECK_THAT(study_of(limiter("fall: 0, u: -1"), "steady", {}).errors, has("depends on its past"));
}
