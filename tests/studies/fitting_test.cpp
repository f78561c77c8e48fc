#include <fmt/core.h>

#include <array>
#include <cmath>
#include <functional>

#include "diagram_testing.hpp"
#include "studies/fit/least_squares.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

std::string sampled(const std::string& header, int count, double step, const std::function<double(double)>& wave) {
  std::string text = "t [s]," + header + "\n";
  for (int i = 0; i < count; ++i) text += fmt::format("{:.12g},{:.12g}\n", i * step, wave(i * step));
  return text;
}

// The JSON of a command that must succeed.
std::string json_of(std::vector<std::string> arguments) {
  arguments.emplace_back("--json");
  const Ran ran = program(arguments);
  CAPTURE(ran.errors);
  REQUIRE(ran.status == 0);
  return ran.out;
}

double value_of(const std::string& json, const std::string& name, const std::string& key = "value") {
  return number_in(json, key, "\"" + name + "\": {");
}

const std::string decay = R"(
parameters: {tau: {value: 1 s, min: 1 ms}, floor: {value: 0 kPa, min: 0}}
variables: {p: {unit: kPa, initial: 1 kPa}}
equations: [tau*der(p) = floor - p]
)";

}  // namespace

TEST_CASE("compare converts units, and finds errors, lag, gain and offset") {
  const Scratch folder;
  const std::string model =
      folder.write("wave.yaml", "outputs: {p: {from: 2 kPa*sin(4*pi*t) + 1 kPa*sin(8*pi*t), unit: kPa}}");
  const auto wave = [](double t) { return 2 * std::sin(4 * M_PI * t) + std::sin(8 * M_PI * t); };

  const std::string scaled =
      "p=" +
      folder.write("scaled.csv", sampled("p [Pa]", 2000, 0.002, [&](double t) { return 900 * wave(t) + 300; }));
  const std::string plain =
      json_of({"compare", model, "--against", scaled, "--fundamental", "2Hz", "-o", folder.path("out.csv")});
  CHECK(value_of(plain, "p.mean_error") == Approx(-0.3));
  CHECK(value_of(plain, "p.rms") == Approx(std::sqrt(0.09 + 0.01 * 2.5)));
  CHECK(value_of(plain, "p.max_error") == Approx(0.3 + 0.15 * std::sqrt(3)).epsilon(1e-3));
  CHECK(value_of(plain, "p.explained") == Approx(1 - 1.0 / 81));
  CHECK(value_of(plain, "p.harmonic_2") == Approx(0.1));
  CHECK(value_of(plain, "p.harmonic_error") == Approx(0.2));
  CHECK(cells_of(folder.path("out.csv"))[0] ==
        std::vector<std::string>{"t [s]", "p [kPa]", "p.recorded [kPa]", "p.error [kPa]"});
  CHECK(program({"compare", model, "--against", scaled, "--limit", "rms=350Pa,explained=0.98"}).status == 0);
  CHECK(program({"compare", model, "--against", scaled, "--limit", "p.mean_error=0.29kPa"}).status == 1);

  const std::string late =
      "p=" +
      folder.write("late.csv", sampled("u [V]", 2000, 0.002, [&](double t) { return 0.5 * wave(t - 0.0371) + 1; }));
  CHECK_THAT(program({"compare", model, "--against", late}).errors, has("the recording is in V"));
  const std::string aligned = json_of({"compare", model, "--against", late, "--align", "time,gain,offset"});
  CHECK(value_of(aligned, "p.lag") == Approx(-0.0371).margin(1e-5));
  CHECK(value_of(aligned, "p.gain") == Approx(0.5).margin(1e-4));
  CHECK(value_of(aligned, "p.offset") == Approx(1).margin(1e-4));
  CHECK(value_of(aligned, "p.fundamental") == Approx(2).margin(0.01));
  CHECK(value_of(aligned, "p.rms") < 1e-4);
}

TEST_CASE("a fit moves off a bound, finds a start value, and saves what any command can load") {
  const Scratch folder;
  const std::string model = folder.write("decay.yaml", decay);
  const auto truth = [](double t) { return 0.5 + 2.5 * std::exp(-t / 0.3); };
  const std::string data = folder.write("data.csv", sampled("p [kPa]", 50, 0.02, truth));
  const std::string later =
      folder.write("later.csv", sampled("p [kPa]", 50, 0.1, [&](double t) { return truth(t) + 0.25; }));
  const std::string json = json_of({"fit", model, "--against", "p=" + data, "--free", "tau,floor,p.initial",
                                    "--test-against", "p=" + later, "--save", folder.path("fit.yaml")});
  CHECK(value_of(json, "tau") == Approx(0.3).epsilon(1e-6));
  CHECK(value_of(json, "floor") == Approx(0.5).epsilon(1e-6));
  CHECK(value_of(json, "p.initial") == Approx(3).epsilon(1e-6));
  CHECK(value_of(json, "test:p.rms") == Approx(0.25));
  REQUIRE(program({"run", model, "--load", folder.path("fit.yaml"), "--stop", "2", "-o", folder.path("out.csv")})
              .status == 0);
  CHECK(std::stod(cells_of(folder.path("out.csv")).back()[1]) == Approx(truth(2)));

  const std::string bounded =
      json_of({"fit", model, "--against", "p=" + data, "--free", "tau=0.4s..2s,floor,p.initial"});
  CHECK(value_of(bounded, "tau") == 0.4);
  CHECK_THAT(bounded, has("tau ended on its lower bound"));
  CHECK(program({"fit", model, "--against", "p=" + data, "--free", "tau", "--save", data}).status == 2);
  CHECK_THAT(program({"fit", model, "--against", "p=" + data, "--free", "p"}).errors, has("p.initial"));
}

TEST_CASE("a fit follows parameters that move events") {
  const Scratch folder;
  const std::string model = folder.write("ball.yaml", R"(
parameters: {drop: 0.3, bounce: 0.6, g: 9.5}
variables: {h: {initial: 5}, v: {}}
equations: [der(h) = v, der(v) = if t > drop then -g else 0]
events: [{when: h < 0, then: [v = -bounce*pre(v)]}]
)");
  const auto truth = [](double t) {
    return t < 0.25 ? 5 : (t < 1.25 ? 5 - 5 * std::pow(t - 0.25, 2) : (t - 1.25) * (7 - 5 * (t - 1.25)));
  };
  const std::string json =
      json_of({"fit", model, "--against", "h=" + folder.write("h.csv", sampled("h", 60, 0.0371, truth)), "--free",
               "drop,bounce,g"});
  CHECK(value_of(json, "drop") == Approx(0.25).epsilon(1e-6));
  CHECK(value_of(json, "bounce") == Approx(0.7).epsilon(1e-6));
  CHECK(value_of(json, "g") == Approx(10).epsilon(1e-6));
}

TEST_CASE("a fit names the parameters that the data cannot tell apart") {
  const Scratch folder;
  const std::string model = folder.write(
      "rc.yaml",
      "parameters: {r: 2, c: 3, size: 1, idle: 1}\nvariables: {v: {initial: size}}\nequations: [r*c*der(v) = -v]");
  const std::string data = folder.write(
      "v.csv", sampled("v", 40, 0.2, [](double t) { return 2 * std::exp(-t / 4) + 1e-3 * std::sin(1e3 * t * t); }));
  const std::string json = json_of({"fit", model, "--against", "v=" + data, "--free", "r,c,size,idle"});
  CHECK_THAT(json, has("only a combination of r and c\""));
  CHECK_THAT(json, has("do not fix idle"));
  CHECK(value_of(json, "r") * value_of(json, "c") == Approx(4).epsilon(2e-3));
  CHECK(value_of(json, "size", "stderr") < 1e-3);
}

TEST_CASE("a fit whose runs cannot share their steps finds such parameters too") {
  const Scratch folder;
  const std::string model = folder.write("late.yaml", R"(
parameters: {edge: 0.4, wait: 0.2}
variables: {y: {}}
equations: ['0.3*der(y) + y = delay(if t > edge then 1 else 0, wait)']
simulation: {rtol: 1e-6}
)");
  const std::string data = folder.write(
      "y.csv", sampled("y", 150, 0.02, [](double t) { return t < 0.73 ? 0 : 1 - std::exp((0.73 - t) / 0.3); }));
  const std::string json = json_of({"fit", model, "--against", "y=" + data, "--free", "edge,wait"});
  CHECK_THAT(json, has("only a combination of edge and wait"));
  CHECK(value_of(json, "edge") + value_of(json, "wait") == Approx(0.73));
}

TEST_CASE("experiments share parameters, keep their own start values, and count by their noise") {
  const Scratch folder;
  folder.write("a.csv", sampled("p [kPa]", 200, 0.01,
                                [](double t) { return 2 * std::exp(-2 * t) + 1e-5 * std::sin(1e5 * t * t); }));
  folder.write("b.csv", sampled("p [Pa]", 200, 0.01,
                                [](double t) { return 5e3 * std::exp(-2 * t) + 500 * std::sin(1e5 * t * t); }));
  const std::string model = folder.write("decay.yaml", decay + R"(
studies:
  both:
    type: fit
    free: {tau: {max: 5 s}}
    experiments:
      quiet: {against: {p: a.csv}, free: [p.initial]}
      noisy: {against: {p: b.csv}, free: [p.initial]}
)");
  const std::string json = json_of({"fit", model});
  CHECK(value_of(json, "tau") == Approx(0.5).margin(1e-5));
  CHECK(value_of(json, "quiet:p.initial") == Approx(2).margin(1e-4));
  CHECK(value_of(json, "noisy:p.initial") == Approx(5).margin(0.25));
  CHECK(value_of(json_of({"fit", model, "--weight", "p=1"}), "tau", "stderr") >
        100 * value_of(json, "tau", "stderr"));
}

TEST_CASE("a robust loss passes over outliers") {
  const Scratch folder;
  int row = 0;
  const auto spoiled = [&](double t) {
    return std::exp(-t / 0.5) + 1e-3 * std::sin(1e5 * t * t) + (++row % 10 == 0 ? 1 : 0);
  };
  const std::vector<std::string> fit{
      "fit",       folder.write("decay.yaml", decay),
      "--against", "p=" + folder.write("p.csv", sampled("p [kPa]", 200, 0.01, spoiled)),
      "--free",    "tau",
      "--loss"};
  const auto error_with = [&](const std::string& loss) {
    std::vector<std::string> arguments = fit;
    arguments.push_back(loss);
    return std::abs(value_of(json_of(arguments), "tau") - 0.5);
  };
  CHECK(error_with("squares") > 0.05);
  CHECK(error_with("huber") < 1e-3);
  CHECK(error_with("cauchy") < 1e-3);
}

TEST_CASE("several starts find the minimum that one misses, whatever the number of jobs") {
  const Scratch folder;
  const std::string model = folder.write(
      "tone.yaml", "parameters: {f: {value: 1, min: 0.5, max: 6}}\noutputs: {y: {from: sin(2*pi*f*t)}}");
  const std::string data =
      "y=" + folder.write("y.csv", sampled("y", 100, 0.01, [](double t) { return std::sin(2 * M_PI * 4.3 * t); }));
  CHECK(value_of(json_of({"fit", model, "--against", data, "--free", "f"}), "f") < 3);
  const std::string json =
      json_of({"fit", model, "--against", data, "--free", "f", "--starts", "16", "--jobs", "1"});
  CHECK(value_of(json, "f") == Approx(4.3));
  CHECK(json == json_of({"fit", model, "--against", data, "--free", "f", "--starts", "16", "--jobs", "3"}));
}

TEST_CASE("Student's interval matches the tables") {
  CHECK(student_95(1) == Approx(12.7062).margin(1e-4));
  CHECK(student_95(4) == Approx(2.7764).margin(1e-4));
  CHECK(student_95(1'000'000) == Approx(1.96).margin(1e-4));
}

TEST_CASE("the NIST problems reach their certified values from both starts") {
  const auto [name, formula] = GENERATE(table<std::string, std::string>({
      {"BoxBOD", "b1*(1 - exp(-b2*t))"},
      {"Chwirut2", "exp(-b1*t)/(b2 + b3*t)"},
      {"ENSO",
       "b1 + b2*cos(pi*t/6) + b3*sin(pi*t/6) + b5*cos(2*pi*t/b4) + b6*sin(2*pi*t/b4) + b8*cos(2*pi*t/b7) + "
       "b9*sin(2*pi*t/b7)"},
      {"Gauss1", "b1*exp(-b2*t) + b3*exp(-(t - b4)^2/b5^2) + b6*exp(-(t - b7)^2/b8^2)"},
      {"Kirby2", "(b1 + b2*t + b3*t^2)/(1 + b4*t + b5*t^2)"},
      {"Lanczos3", "b1*exp(-b2*t) + b3*exp(-b4*t) + b5*exp(-b6*t)"},
      {"MGH09", "b1*(t^2 + t*b2)/(t^2 + t*b3 + b4)"},
      {"MGH17", "b1 + b2*exp(-t*b4) + b3*exp(-t*b5)"},
      {"Misra1a", "b1*(1 - exp(-b2*t))"},
      {"Thurber", "(b1 + b2*t + b3*t^2 + b4*t^3)/(1 + b5*t + b6*t^2 + b7*t^3)"},
  }));
  const int start = GENERATE(0, 1);
  const auto path = recording_path("nist/" + name + ".dat");
  if (!path) return;
  CAPTURE(name, start);

  std::map<std::string, std::array<double, 4>> stated;  // two starts, the value and its deviation
  std::istringstream lines(contents_of(*path));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string parameter;
    std::string sign;
    std::array<double, 4> row{};
    if (words >> parameter >> sign >> row[0] >> row[1] >> row[2] >> row[3] && sign == "=") stated[parameter] = row;
  }
  REQUIRE(stated.size() >= 2);
  std::string text = "outputs:\n  y:\n    from: " + formula + "\nparameters:\n";
  std::string free;
  for (const auto& [parameter, row] : stated) {
    text += fmt::format("  {}: {}\n", parameter, row[start]);
    free += (free.empty() ? "" : ",") + parameter;
  }
  const Scratch folder;
  const std::string json =
      json_of({"fit", folder.write("model.yaml", text), "--against", "y=" + *path + ":1,time=2", "--free", free});
  for (const auto& [parameter, row] : stated) {
    CHECK(value_of(json, parameter) == Approx(row[2]).epsilon(1e-5));
    CHECK(value_of(json, parameter, "stderr") == Approx(row[3]).epsilon(1e-3));
  }
}

TEST_CASE("the cascaded tanks score under 0.40 V on the record that was not fitted") {
  const auto path = recording_path("sysid/cascaded_tanks/dataBenchmark.csv");
  if (!path) return;
  const auto channel = [&](const std::string& name) { return *path + ":" + name + ",rate=0.25Hz,unit=V,hold"; };
  const std::string json = json_of({"fit", source_path("examples/fitting/cascaded_tanks.yaml"), "--input",
                                    "u=" + channel("uEst"), "--against", "y=" + channel("yEst"), "--test-input",
                                    "u=" + channel("uVal"), "--test-against", "y=" + channel("yVal")});
  CHECK(value_of(json, "test:y.rms") < 0.40);
}

TEST_CASE("the EMPS parameters come out near the published ones") {
  const auto path = recording_path("sysid/emps/DATA_EMPS.mat");
  if (!path) return;
  const std::string json = json_of({"fit", source_path("examples/fitting/emps.yaml"), "--input",
                                    "reference=" + *path + ":qg,unit=m,to=6.3", "--against",
                                    "voltage=" + *path + ":vir,unit=V,from=0.2,to=6.3"});
  CHECK(value_of(json, "mass") == Approx(95.1089).epsilon(0.05));
  CHECK(value_of(json, "viscous") == Approx(203.5034).epsilon(0.05));
  CHECK(value_of(json, "dry") == Approx(20.3935).epsilon(0.05));
  CHECK(value_of(json, "offset") == Approx(-3.1648).epsilon(0.05));
}

TEST_CASE("the walk-through's synthetic trace gives back the values that made it") {
  const std::string folder = source_path("examples/fitting/");
  const Scratch scratch;
  REQUIRE(program({"run", folder + "catheter_bench.yaml", "-o", scratch.path("trace.csv")}).status == 0);
  const std::string json = json_of({"fit", folder + "catheter_line.yaml", "--against",
                                    "p=" + scratch.path("trace.csv") + ":CH1,scale=100,unit=mmHg", "--free",
                                    "frequency,damping,release"});
  for (const auto& [name, truth] : {std::pair{"frequency", 17.5}, {"damping", 0.21}, {"release", 0.103}}) {
    CHECK(value_of(json, name) == Approx(truth).margin(3 * value_of(json, name, "stderr")).epsilon(0));
    CHECK(value_of(json, name, "stderr") < 0.01 * truth);
  }
}

TEST_CASE("intervals from noisy output of the sensor cover the truth about 95 times in 100") {
  const std::string sensor = source_path("diagrams/pneumatic_sensor.yaml");
  const Scratch folder;
  REQUIRE(program({"run", sensor, "--set", "l=17mm", "--set", "x0=0.045mm", "--stop", "0.15", "--interval", "1ms",
                   "--rtol", "1e-9", "-o", folder.path("clean.csv")})
              .status == 0);
  const auto clean = cells_of(folder.path("clean.csv"));
  double draws = 0;
  const auto noise = [&] { return 0.02 * normal_number(1, ++draws); };
  constexpr int repeats = 100;
  int covered = 0;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    std::size_t row = 0;
    const std::string data = folder.write(
        "noisy.csv", sampled("p2 [kPa]", 151, 1e-3, [&](double) { return std::stod(clean[++row][2]) + noise(); }));
    const std::string json =
        json_of({"fit", sensor, "--against", "p2=" + data, "--free", "l,x0", "--rtol", "1e-6"});
    for (const auto& [name, truth] : {std::pair{"l", 17.0}, {"x0", 0.045}}) {
      covered += value_of(json, name, "low") < truth && truth < value_of(json, name, "high") ? 1 : 0;
      REQUIRE(value_of(json, name) == Approx(truth).epsilon(0.1));
    }
  }
  // 190 are expected, with a deviation of 3.
  CAPTURE(covered);
  CHECK(covered >= 181);
  CHECK(covered <= 198);
}

TEST_CASE("a fit whose first step lands where a parameter has no effect is tried again") {
  const Scratch scratch;
  std::string rows = "t [s],y [V]\n";
  for (int i = 0; i < 50; ++i) rows += fmt::format("{},{}\n", i * 0.04, 3 * (1 - std::exp(-i * 0.04 / 0.3)));
  const std::string lag = scratch.write("lag.yaml",
                                        "parameters: {tau: {value: 0.5 s, min: 1 ms, max: 10 s}, k: 1 V}\noutputs: "
                                        "{y: {unit: V}}\nequations: [tau*der(y) = k - y]");
  const Ran ran =
      program({"fit", lag, "--against", "y=" + scratch.write("y.csv", rows), "--free", "tau,k", "--json"});
  CHECK(number_in(ran.out, "value", "\"tau\"") == Approx(0.3));
}
