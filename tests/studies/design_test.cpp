// Maps, tolerances, optimisation, and sweeps that stop or are split.
#include <numbers>

#include "diagram_testing.hpp"
#include "studies/design/sampling.hpp"
#include "studies/sweep/journal.hpp"
#include "studies/sweep/sweep.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// A diagram of the parameters a and b whose measures are formulas.
std::string formulas(const std::string& measures) {
  return "parameters: {a: 1, b: 2, c: 1}\nvariables: {x: {}}\nequations: [der(x) = -x]\nsimulation: {stop: 1, "
         "interval: 1}\nmeasures:\n" +
         measures;
}

const char* const oscillator = R"(
parameters: {w: 1, d: 1}
variables: {x: {initial: 1}, v: {}}
equations: [der(x) = v, der(v) = -w^2*x - d*v]
simulation: {stop: 10, interval: 10}
measures: {last: {type: final, of: x}}
)";

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

}  // namespace

TEST_CASE("a measure reads any expression without adding a column") {
  const Scratch scratch;
  const Ran ran = tabled({"run", scratch.write("d.yaml", formulas("  m: {type: mean, of: a + 3*b}"))});
  CHECK(ran.out.starts_with("t [s],x\n"));
  CHECK_THAT(ran.errors, has("m = 7"));
}

TEST_CASE("a measure whose keys make no sense is refused at its line") {
  for (const auto& [keys, refusal] :
       std::map<std::string, std::string>{{"harmonics, of: x, fundamental: 1 Hz, harmonics: 1001", "up to 1000"},
                                          {"mean, of: x, after: 0.5, before: 0.5", "the window is empty"},
                                          {"spo2, red: x, infrared: x, slope: -25 %", "needs both"}}) {
    CHECK_THAT(refusal_of(formulas("  m: {type: " + keys + "}")), has("test.yaml:6:") && has(refusal));
  }
}

TEST_CASE("the growth rate is a measure, taken at the worst of its operating points") {
  const Scratch scratch;
  const std::string path = scratch.write("d.yaml", R"(
parameters: {k: 1}
inputs: {u: {default: 0}}
variables: {x: {}, v: {}}
equations: [der(x) = v, der(v) = 100*(u - x) + (x^2 - k)*v]
measures: {growth: {type: growth_rate, vary: {u: [1, 2]}, max: 0}}
)");
  const auto rows = numbers_of(tabled({"sweep", path, "--vary", "k=1..8:8"}).out);
  REQUIRE(rows.size() == 8);
  for (const auto& row : rows) CHECK(row[1] == Approx((4 - row[0]) / 2).margin(1e-9));
}

TEST_CASE("a map's boundary lies on the closed form, with the passing side named") {
  const Scratch scratch;
  const std::string path = scratch.write("d.yaml", formulas("  r: {type: final, of: sqrt(a^2 + b^2)/c, max: 1}"));
  const Ran ran = program({"map", path, "--vary", "a=-3..3:8", "--vary", "b=-3..3:8", "--vary", "c=1,2", "--refine",
                           "20", "-o", scratch.path("m.csv"), "--plot", scratch.path("m.svg")});
  REQUIRE(ran.status == 0);
  const auto cells = cells_of(scratch.path("m.csv"));
  CHECK(cells.at(0) == std::vector<std::string>{"a", "b", "c", "measure", "passing_side"});
  // Two lines of the grid cross the small circle each way, and four the large one.
  REQUIRE(cells.size() == 1 + 8 + 16);
  for (const auto& row : std::span(cells).subspan(1)) {
    const double a = std::stod(row[0]);
    const double b = std::stod(row[1]);
    CHECK(std::hypot(a, b) == Approx(std::stod(row[2])).margin(1e-6));
    CHECK(std::map<std::string, double>{{"left", a}, {"right", -a}, {"below", b}, {"above", -b}}.at(row[4]) > 0);
  }
}

TEST_CASE("the effects of a grid are those of its closed form") {
  const Scratch scratch;
  const std::string json =
      program({"sweep", scratch.write("d.yaml", formulas("  m: {type: final, of: 1e6 + 3*a - b + a*b}")), "--vary",
               "a=-1,1", "--vary", "b=-1,1", "--effects", "--json"})
          .out;
  CHECK(number_in(json, "effect", "\"a\"") == Approx(6));
  CHECK(number_in(json, "share [%]", "\"a\"") == Approx(900.0 / 11));
  CHECK(number_in(json, "effect", "\"b\"") == Approx(-2));
}

TEST_CASE("yield and influence are those of normal scatter, under each sampling") {
  const Scratch scratch;
  // The deviations are 0.3 and 0.4, so the limit is one deviation above the mean.
  const std::string path = scratch.write("d.yaml", formulas("  m: {type: final, of: 3*a - b, max: 1.5}"));
  for (const std::string sampling : {"sobol", "latin", "random"}) {
    const std::vector<std::string> command{"tolerance", path,           "--vary",     "a=normal:10%",
                                           "--vary",    "b=normal:0.4", "--sampling", sampling,
                                           "--runs",    "4096",         "--json"};
    const std::string json = program(command).out;
    CHECK(number_in(json, "value", "yield.low") < 84.134);
    CHECK(number_in(json, "value", "yield.high") > 84.134);
    CHECK(number_in(json, "value", "yield.high") - number_in(json, "value", "yield.low") ==
          Approx(2.24).margin(0.06));
    CHECK(number_in(json, "standard_deviation", "\"spread\"") == Approx(0.5).epsilon(0.03));
    CHECK(number_in(json, "share [%]", "\"influence\"") == Approx(64).margin(sampling == "random" ? 3 : 0.3));
    CHECK(number_in(json, "correlation", "\"influence\"") == Approx(-0.8).margin(0.02));
    CHECK(program(command).out == json);
  }
}

TEST_CASE("each distribution has its deviation, and keeps the parameter's limits") {
  const Scratch scratch;
  const std::string path = scratch.write("d.yaml", formulas("  m: {type: final, of: b}"));
  for (const auto& [shape, deviation] : std::map<std::string, double>{
           {"uniform", 0.2 / std::sqrt(3.0)}, {"triangular", 0.2 / std::sqrt(6.0)}, {"lognormal", 0.2}}) {
    const std::string json = program({"tolerance", path, "--vary", "b=" + shape + ":10%", "--json"}).out;
    CHECK(number_in(json, "standard_deviation", "\"spread\"") == Approx(deviation).epsilon(0.01));
  }
  const std::string limited = scratch.write("l.yaml",
                                            "parameters: {k: {value: 1, min: 1}}\noutputs: {y: {from: "
                                            "k}}\nsimulation: {stop: 1}\nmeasures: {m: {type: final, of: y}}");
  const Ran ran = program({"tolerance", limited, "--vary", "k=normal:1", "--json"});
  CHECK(number_in(ran.out, "mean", "\"spread\"") == Approx(1 + std::sqrt(2 / std::numbers::pi)).epsilon(2e-3));
  CHECK_THAT(ran.errors, has("cut off 50 %"));
  CHECK(normal_quantile(0.975) == Approx(1.959963984540054).epsilon(1e-13));
  CHECK(normal_quantile(1e-12) == Approx(-7.034483825301131).epsilon(1e-13));
}

TEST_CASE("Sobol and Latin samples put one point in each stratum") {
  for (const Sampling sampling : {Sampling::sobol, Sampling::latin}) {
    const auto points = sample_cube(sampling, 64, 5, 7);
    for (std::size_t j = 0; j < 5; ++j) {
      std::vector<int> counts(64);
      for (const auto& point : points) ++counts.at(static_cast<std::size_t>(64 * point[j]));
      CHECK(counts == std::vector<int>(64, 1));
    }
  }
}

TEST_CASE("the optimum keeps its limit, and is the global one") {
  const Scratch scratch;
  // Lagrange's multiplier gives a = 2 and b = 1.
  const std::string bounded = scratch.write(
      "b.yaml", formulas("  cost: {type: final, of: a + 2*b}\n  size: {type: final, of: a*b, min: 2}"));
  const std::string json = program({"optimize", bounded, "--free", "a=0.1..10,b=0.1..10", "--minimize", "cost",
                                    "--save", scratch.path("best.yaml"), "--json"})
                               .out;
  CHECK(number_in(json, "value", "\"a\"") == Approx(2).epsilon(2e-3));
  CHECK(number_in(json, "value", "\"cost\"") == Approx(4).epsilon(1e-4));
  CHECK_THAT(program({"run", bounded, "--load", scratch.path("best.yaml")}).out, has("pass"));
  const Ran impossible = program({"optimize", bounded, "--free", "a=0.1..0.5", "--maximize", "cost"});
  CHECK(impossible.status == 1);
  CHECK_THAT(impossible.errors, has("no design was found"));

  // The function of Goldstein and Price, whose least of four minima is 3.
  const std::string rugged = scratch.write(
      "r.yaml", formulas("  f: {type: final, of: (1 + (a + b + 1)^2*(19 - 14*a + 3*a^2 - 14*b + 6*a*b + "
                         "3*b^2))*(30 + (2*a - 3*b)^2*(18 - 32*a + 12*a^2 + 48*b - 36*a*b + 27*b^2))}"));
  CHECK(number_in(program({"optimize", rugged, "--free", "a=-2..2,b=-2..2", "--minimize", "f", "--json"}).out,
                  "value", "\"f\"") == Approx(3).epsilon(1e-5));
}

TEST_CASE("a design study that is too large or makes no sense is refused at its line, before any run") {
  std::string parameters;
  std::string names;
  std::string scatter;
  for (int i = 0; i < 101; ++i) {
    const std::string name = "k" + std::to_string(i);
    parameters += name + ": {value: 1, min: 0, max: 2}, ";
    names += name + ", ";
    scatter += name + ": {uniform: 0.1}, ";
  }
  const std::string diagram = "parameters: {" + parameters + R"(a: 1, b: 2, pass: 1, m: 1, measure: 1}
inputs: {u: {default: 1}}
variables: {x: {}}
equations: [der(x) = a*u - b*x]
simulation: {stop: 1}
measures: {m: {type: final, of: x, max: 1}}
studies:
  s: {type: )";
  const Scratch scratch;
  for (const auto& [study, refusal] : std::vector<std::pair<std::string, std::string>>{
           {"steady, vary: {a: 1..2:1001, b: 1..2:1000}", "the limit is 1000000"},
           {"map, vary: {a: 1..2:10000, b: 1..2:10000}", "the limit is 1000000"},
           {"map, vary: {a: [1, 1], b: [1, 2]}", "each with two values or more"},
           {"map, vary: {a: [1, 2], measure: [1, 2]}", "two columns named 'measure'"},
           {"bode, from: u, to: x, at: 1Hz..2Hz:100001", "the limit is 100000"},
           {"bode, from: u, to: x, at: 1Hz..2Hz:1000, amplitude: 1..2:1000", "the limit is 100000"},
           {"tolerance, runs: 1e18, vary: {a: {normal: 1}}", "from 2 to 1000000"},
           {"tolerance, runs: 1e6, vary: {" + scatter + "}", "10000000 numbers in all"},
           {"tolerance, vary: {a: {normal: 1e-30}}", "the same 'a'"},
           {"tolerance, vary: {pass: {normal: 1}}", "two columns named 'pass'"},
           {"optimize, minimize: m, runs: 1e6, free: k1", "from 4 to 100000"},
           {"optimize, minimize: m, free: [" + names + "]", "at most 100 parameters"},
           {"optimize, minimize: m, free: {m: {min: 1, max: 2}}", "two columns named 'm'"}}) {
    CAPTURE(study);
    const Ran ran =
        program({study.substr(0, study.find(',')), scratch.write("d.yaml", diagram + study + "}"), "--study", "s"});
    CHECK(ran.status == 2);
    CHECK_THAT(ran.errors, has("d.yaml:8:") && has(refusal));
  }
}

TEST_CASE("shards together have exactly the rows of the whole sweep") {
  const Scratch scratch;
  const std::string path = scratch.write("d.yaml", oscillator);
  const std::vector<std::string> command{"sweep", path, "--vary", "d=0..0.1:20", "--vary", "w=1..40:30"};
  std::vector<std::string> whole = lines_of(tabled(command).out);
  std::vector<std::string> joined{whole.at(0)};
  for (const char* shard : {"1/3", "2/3", "3/3"}) {
    std::vector<std::string> own = command;
    own.insert(own.end(), {"--shard", shard});
    const std::vector<std::string> lines = lines_of(tabled(own).out);
    REQUIRE(lines.size() == 201);
    joined.insert(joined.end(), lines.begin() + 1, lines.end());
  }
  std::ranges::sort(whole);
  std::ranges::sort(joined);
  CHECK(joined == whole);
}

TEST_CASE("a journal that is cut anywhere gives the same rows, and only for the same sweep") {
  const Scratch scratch;
  const auto diagram = diagram_of(oscillator);
  const Sweep sweep(diagram, {shared_context},
                    {parse_axis({.text = "w"}, yaml_scalar(argument_location("w", "1..40:100")))});
  const auto rows_with = [&](const std::string& mark, std::size_t& fresh) {
    Journal journal(scratch.path("t.csv"), mark, sweep.compiled().blank_readings(), true);
    RunPlan plan = sweep.plan();
    plan.record = &journal;
    std::vector<std::vector<double>> rows;
    sweep.run(plan, {2, [&](std::size_t, std::size_t) { ++fresh; }},
              [&](const SweepRow& row) { rows.push_back(values_of(row)); });
    return rows;
  };
  std::size_t all_groups = 0;
  const auto whole = rows_with("one", all_groups);
  const std::string bytes = contents_of(scratch.path("t.csv.resume"));
  for (const std::size_t kept : {bytes.size() / 3, bytes.size() / 2, bytes.size() - 1, bytes.size()}) {
    scratch.write("t.csv.resume", bytes.substr(0, kept));
    std::size_t groups = 0;
    CHECK(rows_with("one", groups) == whole);
    CHECK(groups < all_groups);
    CHECK(contents_of(scratch.path("t.csv.resume")) == bytes);
  }
  CHECK_THAT(message_of<InputError>([&] { rows_with("two", all_groups); }), has("have changed"));
}
