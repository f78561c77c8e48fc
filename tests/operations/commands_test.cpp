#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const std::string sensor = source_path("diagrams/pneumatic_sensor.yaml");

const std::string decay = R"(
parameters: {tau: {value: 2 s, max: 10 s}, level: 3 kPa}
variables: {p: {unit: kPa, initial: level}}
equations: [tau*der(p) = -p]
simulation: {stop: 1 s, interval: 0.4 s}
)";

// The worst difference in the last column, at the reference's times.
double distance_to(const std::string& reference, const std::string& path) {
  std::map<long, double> ours;
  const auto microseconds = [](const std::string& cell) { return std::lround(1e6 * std::stod(cell)); };
  const auto rows = cells_of(path);
  for (std::size_t i = 1; i < rows.size(); ++i) ours[microseconds(rows[i][0])] = std::stod(rows[i].back());
  const auto expected = cells_of(source_path("tests/reference/" + reference));
  REQUIRE(expected.size() > 100);
  double worst = 0;
  for (std::size_t i = 1; i < expected.size(); ++i) {
    worst = std::max(worst, std::abs(ours.at(microseconds(expected[i][0])) - std::stod(expected[i].back())));
  }
  return worst;
}

}  // namespace

TEST_CASE("both forms of the sensor follow the reference pulse under every method") {
  const std::string form = GENERATE("pneumatic_sensor.yaml", "pneumatic_sensor_signals.yaml");
  const std::string method = GENERATE("auto", "ida", "cvode", "explicit");
  const Scratch folder;
  REQUIRE(
      program({"run", source_path("diagrams/" + form), "--method", method, "-o", folder.path("out.csv")}).status ==
      0);
  CHECK(cells_of(folder.path("out.csv"))[0] == std::vector<std::string>{"t [s]", "p1 [kPa]", "p2 [kPa]"});
  CHECK(distance_to("pneumatic_pulse.csv", folder.path("out.csv")) < 0.002);
}

TEST_CASE("the sensor follows a recorded pressure wave") {
  const auto recording = recording_path("abp/abp_10s.csv");
  if (!recording) return;
  const Scratch folder;
  REQUIRE(
      program({"run", sensor, "--input", "artery=" + *recording, "--interval", "8ms", "-o", folder.path("out.csv")})
          .status == 0);
  CHECK(distance_to("pneumatic_recorded.csv", folder.path("out.csv")) < 0.002);
}

TEST_CASE("the design study matches the settled rows of the reference") {
  const Scratch folder;
  REQUIRE(program({"sweep", sensor, "-o", folder.path("study.csv")}).status == 0);
  const auto ours = cells_of(folder.path("study.csv"));
  const auto reference = cells_of(source_path("tests/reference/pneumatic_study.csv"));
  REQUIRE(ours.size() == reference.size());
  int settled = 0;
  for (std::size_t row = 1; row < ours.size(); ++row) {
    REQUIRE(std::equal(ours[row].begin(), ours[row].begin() + 5, reference[row].begin()));
    if (std::stod(reference[row][6]) > 0.0005) continue;
    ++settled;
    CHECK(std::stod(ours[row][5]) == Approx(std::stod(reference[row][5])).margin(0.002).epsilon(0));
  }
  CHECK(settled == 276);
}

TEST_CASE("a sweep records a failed run, goes on, and gives the same bytes for any number of jobs") {
  const Scratch folder;
  // The gain of the lag at 1 Hz is 1/sqrt(1 + (2 pi tau)^2). The run fails where `ends` is before its stop.
  const std::string path = folder.write("lag.yaml", R"(
parameters: {tau: 1 ms, ends: 1}
variables: {u: {}, y: {}, fuse: {}}
equations: [u = sin(2*pi*t), tau*der(y) = u - y, der(fuse) = sqrt(ends - t)]
simulation: {stop: 3, interval: 5 ms}
measures: {gain: {type: amplitude_ratio, of: y, against: u, fundamental: 1 Hz, after: 2, min: 0.9}}
)");
  for (const std::string jobs : {"1", "3"}) {
    REQUIRE(program({"sweep", path, "--vary", "ends=5,6,7,8,9,10,1,11,12", "--vary", "tau=0,20ms,0.05s,100ms",
                     "--jobs", jobs, "-o", folder.path(jobs)})
                .status == 0);
  }
  CHECK(contents_of(folder.path("1")) == contents_of(folder.path("3")));
  const auto rows = cells_of(folder.path("1"));
  REQUIRE(rows.size() == 37);
  CHECK(rows[0] == std::vector<std::string>{"ends", "tau [ms]", "gain", "pass", "status"});
  for (std::size_t i = 1; i < rows.size(); ++i) {
    CAPTURE(rows[i]);
    const double gain = 1 / std::hypot(1, 2 * M_PI * std::stod(rows[i][1]) / 1000);
    const bool fails = rows[i][0] == "1";
    CHECK((fails ? rows[i][2] == "nan" : std::abs(std::stod(rows[i][2]) - gain) < 1e-4));
    CHECK(rows[i][3] == (!fails && gain > 0.9 ? "true" : "false"));
    CHECK_THAT(rows[i][4], has(fails ? "failed" : "ok"));
  }
}

TEST_CASE("a sweep over a count compiles each model") {
  const Scratch folder;
  const std::string path = folder.write("sum.yaml", R"(
parameters: {n: 1}
outputs: {u: {from: sin(2*pi*t)}, y: {from: sum(u for i in 1..n)}}
simulation: {stop: 1}
measures: {gain: {type: amplitude_ratio, of: y, against: u, fundamental: 1 Hz}}
)");
  REQUIRE(program({"sweep", path, "--vary", "n=1,2,3,4,5", "-o", folder.path("out.csv")}).status == 0);
  CHECK(std::stod(cells_of(folder.path("out.csv"))[5][1]) == Approx(5));
}

TEST_CASE("a study can leave out a measure of the diagram, and take a level in the unit of 'against'") {
  const Scratch folder;
  const std::string path = folder.write("ramps.yaml", R"(
parameters: {speed: 1 m/s}
outputs: {x: {from: speed*t, unit: mm}, p: {from: 8 kPa/s*t, unit: kPa}}
simulation: {stop: 1}
measures: {top: {type: maximum, of: p, max: 1 kPa}}
studies:
  reach:
    type: sweep
    vary: {speed: [2 m/s]}
    measures: {top: none, there: {type: crossing, of: p, against: x, level: 50 cm}}
)");
  REQUIRE(program({"sweep", path, "-o", folder.path("out.csv")}).status == 0);
  const auto rows = cells_of(folder.path("out.csv"));
  CHECK(rows[0] ==
        std::vector<std::string>{"speed [m/s]", "there.value [kPa]", "there.time [s]", "pass", "status"});
  CHECK(std::stod(rows[1][1]) == Approx(2));
  CHECK(rows[1][3] == "true");
}

TEST_CASE("a sweep plots only the measure that is asked for") {
  const Scratch folder;
  const std::string path = folder.write("two.yaml", R"(
parameters: {n: 1}
outputs: {y: {from: n*t}}
simulation: {stop: 1}
measures: {first: {type: mean, of: y}, first_too: {type: final, of: y}}
)");
  const std::string picture = folder.path("plot.svg");
  REQUIRE(program({"sweep", path, "--vary", "n=1,2", "--measure", "first", "--plot", picture}).status == 0);
  CHECK_THAT(contents_of(picture), has("first") && !has("too"));
  CHECK(program({"sweep", path, "--vary", "n=1,2", "--measure", "third", "--plot", picture}).status == 2);
}

TEST_CASE("a parameter may be looked up at one that is swept") {
  const Scratch folder;
  const std::string path = folder.write("table.yaml", R"yaml(
parameters:
  x: 0
  line: lookup([1, 2, 2, 4], [10, 20, 30, 50], x)
  held: stairs([1, 2, 4], [10, 20, 50], x)
outputs: {a: {from: line}, b: {from: held}}
simulation: {stop: 1}
measures: {a: {type: final, of: a}, b: {type: final, of: b}}
)yaml");
  REQUIRE(program({"sweep", path, "--vary", "x=0,1.5,2,3,4,9", "-o", folder.path("out.csv")}).status == 0);
  const auto rows = cells_of(folder.path("out.csv"));
  const std::vector<std::pair<double, double>> expected{{10, 10}, {15, 10}, {30, 20}, {40, 20}, {50, 50}, {50, 50}};
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(std::stod(rows.at(i + 1)[1]) == Approx(expected[i].first));
    CHECK(std::stod(rows.at(i + 1)[2]) == Approx(expected[i].second));
  }
}

TEST_CASE("run takes settings, times and further columns, and ends at the stop") {
  const Scratch folder;
  const std::string path = folder.write("decay.yaml", decay);
  const std::string out = folder.path("out.csv");
  REQUIRE(program({"run", path, "-o", out}).status == 0);
  CHECK(cells_of(out).size() == 5);
  CHECK(cells_of(out)[4][0] == "1");

  REQUIRE(program({"run", path, "--set", "tau=500ms", "--set", "level=1 bar", "--at", "1,250ms", "--log", "der(p)",
                   "-o", out})
              .status == 0);
  const auto rows = cells_of(out);
  REQUIRE(rows.size() == 3);
  CHECK(rows[0] == std::vector<std::string>{"t [s]", "p [kPa]", "der(p) [Pa/s]"});
  CHECK(std::stod(rows[1][1]) == Approx(100 * std::exp(-0.5)));
  CHECK(std::stod(rows[2][2]) == Approx(-2e5 * std::exp(-2.0)));
}

TEST_CASE("a bad argument is refused, and an earlier output stays") {
  const auto [arguments, words] = GENERATE(table<std::vector<std::string>, std::string>({
      {{"--set", "taus=1s"}, "Did you mean 'tau'?"},
      {{"--set", "tau=11s"}, "at most 10 s"},
      {{"--set", "tau=1kPa"}, "must be in s"},
      {{"--set", "level=3"}, "bare number"},
      {{"--set", "level=3mm"}, "must be in Pa"},
      {{"--set", "level"}, "NAME=VALUE"},
      {{"--at", "2"}, "outside the run"},
      {{"--stop", "0"}, "Stop after the start"},
      {{"--method", "rk4"}, "explicit"},
      {{"--intervall", "1"}, "--interval"},
      {{"--input", "p=missing.csv"}, "missing.csv"},
  }));
  const Scratch folder;
  std::vector<std::string> all{"run", folder.write("decay.yaml", decay), "-o", folder.write("out.csv", "earlier")};
  all.insert(all.end(), arguments.begin(), arguments.end());
  const Ran ran = program(all);
  CHECK(ran.status == 2);
  CHECK_THAT(ran.errors, has(words));
  CHECK(contents_of(folder.path("out.csv")) == "earlier");
}

TEST_CASE("a command does not write over its own input") {
  const Scratch folder;
  const std::string path = folder.write("decay.yaml", decay);
  CHECK(program({"run", path, "-o", path}).status == 2);
  CHECK(contents_of(path) == decay);
}

TEST_CASE("a recorded input sets the span, and its narrow spike is not stepped over") {
  const std::string method = GENERATE("auto", "ida", "cvode");
  const Scratch folder;
  const std::string path =
      folder.write("area.yaml", "inputs: {u: {unit: Pa}}\nvariables: {x: {}}\nequations: [der(x) = u]");
  const std::string data = folder.write("u.csv", "t [s],u [kPa]\n5,0\n70,0\n70.001,3\n70.003,0\n100,0\n");
  // Joined by lines it is a triangle, and held a rectangle.
  for (const auto& [key, area] : {std::pair{"", 4.5}, {",hold", 6.0}}) {
    const Ran ran = program(
        {"run", path, "--input", "u=" + data + key, "--method", method, "--json", "-o", folder.path("out.csv")});
    const auto rows = cells_of(folder.path("out.csv"));
    CHECK(rows[1][0] == "5");
    CHECK(std::stod(rows.back()[1]) == Approx(area).epsilon(1e-5));
    CHECK(number_in(ran.out, "events") == (area == 6 ? 2 : 0));
  }
}

TEST_CASE("auto goes to a stiff method and back as stiffness comes and goes") {
  const Scratch folder;
  const Ran ran = program({"run", folder.write("phases.yaml", R"(
variables: {x: {initial: 1}}
equations: [der(x) = (if t > 10 and t < 20 then 1e6 else 1)*(cos(t) - x) - sin(t)]
simulation: {stop: 300}
)"),
                           "--json", "-o", folder.path("out.csv")});
  CHECK(std::stod(cells_of(folder.path("out.csv")).back()[1]) == Approx(std::cos(300.0)).margin(1e-5));
  CHECK(number_in(ran.out, "method_changes") == 2);
  CHECK(number_in(ran.out, "steps") < 5000);
}

TEST_CASE("a check warns once, with its time, and a measure without a value says why") {
  const Ran ran = program({"run", sensor, "--set", "x0=0.2mm", "--stop", "0.1", "--json"});
  CHECK(ran.status == 0);
  CHECK_THAT(ran.out, has("too wide for the nozzle's correlation (first at t = 0 s)"));
  CHECK_THAT(ran.out, has("'criterion' has no value"));
  CHECK_THAT(ran.out, has("\"pass\": false"));
}

TEST_CASE("check shows states, loops and equations") {
  const Ran ran = program({"check", source_path("diagrams/pneumatic_sensor_signals.yaml"), "--equations"});
  CHECK_THAT(ran.out, has("3 states"));
  CHECK_THAT(ran.out, has("2 algebraic loops"));
  CHECK_THAT(ran.out, has("iterate on discharge.alpha"));
}

TEST_CASE("validate fails on a missed value, and on a stale mark") {
  const Scratch folder;
  const auto status = [&](const std::string& value, const std::string& mark) {
    return program({"validate", folder.write("v.yaml", decay + "validation: {a: {" + mark +
                                                           "expect: [{of: p, at: 1, value: " + value +
                                                           ", tolerance: 0.01 %}]}}")})
        .status;
  };
  CHECK(status("level*exp(-0.5)", "") == 0);
  CHECK(status("1.82 kPa", "") == 1);
  CHECK(status("1.82 kPa", "not_reproduced: why, ") == 0);
  CHECK(status("level*exp(-0.5)", "not_reproduced: why, ") == 1);
}

TEST_CASE("a result in percent takes a limit in percent, but not a bare one") {
  const Scratch folder;
  const auto status = [&](const std::string& value) {
    return program({"validate", folder.write("v.yaml",
                                             "outputs: {y: {from: 25 %, unit: percent}}\nsimulation: {stop: 1 s}\n"
                                             "validation: {a: {expect: [{of: y, at: 1, max: " +
                                                 value + "}]}}")})
        .status;
  };
  CHECK(status("26 %") == 0);
  CHECK(status("24 %") == 1);
  CHECK(status("26") == 2);
}
