// Operating points, linear models and periodic states.
#include <complex>
#include <numbers>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using std::numbers::pi;
using Complex = std::complex<double>;

namespace {

const char* const sensor = SENSIM_SOURCE_DIR "/diagrams/pneumatic_sensor.yaml";

// Every row of the response is the closed form, and the phase has no jumps.
void check_response(const std::string& path, const std::string& from, const std::string& to,
                    const std::function<Complex(Complex)>& exact) {
  const Ran ran = tabled({"bode", path, "--from", from, "--to", to});
  INFO(ran.errors);
  REQUIRE(ran.status == 0);
  CHECK(ran.out.starts_with("frequency [Hz],gain [dB],phase [deg]\n"));
  const auto rows = numbers_of(ran.out);
  REQUIRE(rows.size() > 40);
  double worst = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Complex found = std::polar(std::pow(10, rows[i][1] / 20), rows[i][2] * pi / 180);
    const double error = std::abs(found / exact({0, 2 * pi * rows[i][0]}) - 1.0);
    worst = error <= worst ? worst : error;
    if (i > 0) REQUIRE(std::abs(rows[i][2] - rows[i - 1][2]) < 30);
  }
  CHECK(worst < 1e-7);
}

std::string response_of(const std::string& numerator, const std::string& denominator) {
  return "inputs: {u: {}}\nblocks: {h: {type: transfer_function, numerator: " + numerator +
         ", denominator: " + denominator + "}}\nconnections: [u -> h]\noutputs: {y: {from: h}}\n";
}

const char* const sampled_loop = R"(
inputs: {u: {default: 3}}
variables: {x: {}, held: {}}
equations: [der(x) = held - x]
events: [{every: 0.1 s, then: [held = 4*(u - x)]}]
simulation: {stop: 8}
)";

}  // namespace

TEST_CASE("the sensor's static curve is that of the independent program") {
  const auto expected = numbers_of(contents_of(source_path("tests/reference/pneumatic_static.csv")));
  const Ran ran = tabled({"steady", sensor, "--study", "static_curve"});
  CHECK(ran.out.starts_with("artery [kPa],p1 [kPa],p2 [kPa]\n"));
  const auto rows = numbers_of(ran.out);
  REQUIRE(rows.size() == expected.size());
  for (std::size_t i = 0; i < rows.size(); ++i) CHECK(rows[i][2] == Approx(expected[i][1]).epsilon(0).margin(2e-6));
}

TEST_CASE("a static curve stays on its branch, and follows a relay") {
  const Scratch scratch;
  // x^3 - 3x = u has three roots for |u| < 2, and at u = 0 the outer ones are the roots of 3.
  const std::string fold = scratch.write("fold.yaml", R"(
inputs: {u: {}}
variables: {x: {}}
equations: [der(x) = u + 3*x - x^3]
blocks: {relay: {type: relay, max: 1, u: u}}
outputs: {y: {from: x}, on: {from: relay}}
)");
  const auto rows = numbers_of(tabled({"steady", fold, "--vary", "u=-18,0,18,0"}).out);
  const std::vector<std::pair<double, double>> expected{{-3, 0}, {-std::sqrt(3.0), 0}, {3, 1}, {std::sqrt(3.0), 1}};
  REQUIRE(rows.size() == 4);
  for (std::size_t i = 0; i < 4; ++i) {
    CHECK(rows[i][1] == Approx(expected[i].first).epsilon(1e-9));
    CHECK(rows[i][2] == expected[i].second);
  }
}

TEST_CASE("the operating point passes through samplers and delays, or says that there is none") {
  const Scratch scratch;
  CHECK(number_in(program({"steady", scratch.write("sampled.yaml", sampled_loop), "--json"}).out, "value",
                  "\"x\"") == Approx(2.4).epsilon(1e-6));
  const std::string delayed =
      scratch.write("delayed.yaml", "variables: {x: {}}\nequations: ['der(x) = 6 - 2*delay(x, 0.1)']");
  CHECK(number_in(program({"steady", delayed, "--json"}).out, "value", "\"x\"") == Approx(3).epsilon(1e-9));

  const Ran ramp = tabled(
      {"steady",
       scratch.write("ramp.yaml", "parameters: {k: 1}\nvariables: {x: {}}\nequations: [der(x) = k - tanh(x)]"),
       "--vary", "k=0.5,2"});
  CHECK(ramp.status == 1);
  CHECK(numbers_of(ramp.out)[0][1] == Approx(std::atanh(0.5)));
  CHECK(std::isnan(numbers_of(ramp.out)[1][1]));
  const Ran thermostat = program({"steady", scratch.write("thermostat.yaml",
                                                          "variables: {x: {}}\nblocks: {r: {type: relay, min: 0.4, "
                                                          "max: 0.6, u: x}}\nequations: [der(x) = 1 - r - x]")});
  CHECK(thermostat.status == 1);
  CHECK_THAT(thermostat.errors, has("no steady state"));
}

TEST_CASE("the sensor's poles are those of the independent program") {
  const Ran ran = program(
      {"bode", sensor, "--from", "artery", "--to", "p2", "--set", "d3=1.5mm", "--set", "artery=14kPa", "--json"});
  const std::string poles = ran.out.substr(ran.out.find("\"poles\""));
  CHECK(number_in(poles, "real [1/s]") == Approx(-2378).margin(0.5));
  CHECK(number_in(poles, "real [1/s]", "}") == Approx(303).margin(0.5));
  CHECK(number_in(poles, "imaginary [1/s]", "}") == Approx(4507).margin(0.5));
  CHECK_THAT(ran.errors, has("unstable"));
}

TEST_CASE("the response of a transfer function is its closed form") {
  const Scratch scratch;
  const std::string resonant = scratch.write("resonant.yaml", response_of("[200]", "[1, 2, 100]"));
  check_response(resonant, "u", "y", [](Complex s) { return 200.0 / (s * s + 2.0 * s + 100.0); });
  const std::string json = program({"bode", resonant, "--from", "u", "--to", "y", "--json"}).out;
  CHECK(number_in(json, "value", "static_gain") == Approx(2).epsilon(1e-9));
  CHECK(number_in(json, "value", "peak_frequency") == Approx(10 * std::sqrt(0.98) / (2 * pi)).epsilon(1e-6));
  CHECK(number_in(json, "value", "bandwidth") ==
        Approx(10 * std::sqrt(0.98 + std::sqrt(1 + 0.98 * 0.98)) / (2 * pi)).epsilon(1e-8));
  CHECK(number_in(json, "damping") == Approx(0.1));

  const std::string wide = scratch.write("wide.yaml", response_of("[-1, 3]", "[1, 100001, 100000, 0, 0]"));
  check_response(wide, "u", "y", [](Complex s) { return (3.0 - s) / (s * s * (s + 1.0) * (s + 1e5)); });
  const auto ends = numbers_of(tabled({"bode", wide, "--from", "u", "--to", "y", "--at", "1e-6Hz,1e9Hz"}).out);
  CHECK(ends[0][2] == Approx(-180).margin(0.01));
  CHECK(ends[1][2] == Approx(-450).margin(0.01));
}

TEST_CASE("the response is exact through delays, loops and derivatives of the input") {
  const Scratch scratch;
  const std::string delayed = scratch.write(
      "delayed.yaml", "inputs: {u: {default: 1}}\nvariables: {x: {}}\nequations: ['der(x) = u - delay(x, 1)']");
  check_response(delayed, "u", "x", [](Complex s) { return 1.0 / (s + std::exp(-s)); });
  // The first root of s + exp(-s) is Lambert's W(-1).
  const std::string json = program({"bode", delayed, "--from", "u", "--to", "x", "--json"}).out;
  CHECK(number_in(json, "real [1/s]") == Approx(-0.318131505).epsilon(1e-7));
  CHECK(number_in(json, "imaginary [1/s]") == Approx(1.337235701).epsilon(1e-7));

  const std::string loop = scratch.write(
      "loop.yaml",
      "inputs: {u: {default: 2}}\nvariables: {x: {}, z: {}}\nequations: [der(x) = u - x, z + z^3 = x]");
  check_response(loop, "u", "z", [](Complex s) { return 0.25 / (s + 1.0); });

  const std::string across = scratch.write("across.yaml", R"(
blocks:
  source: {type: voltage_source, voltage: 1 V}
  c: {type: capacitor, capacitance: 1 uF}
  r: {type: resistor, resistance: 1 kohm}
  earth: {type: ground}
connections: [earth -- source -- c -- earth, source.b -- r -- earth]
)");
  check_response(across, "source.voltage", "c.a.i + r.a.i", [](Complex s) { return 1e-6 * s + 1e-3; });
  CHECK_THAT(program({"bode", across, "--from", "source", "--to", "c.a.i", "--matrices"}).errors,
             has("derivative of the input"));
}

TEST_CASE("the quartz circuit's response is its admittance, through both resonances") {
  const std::string path = source_path("examples/07_quartz_equivalent_circuit.yaml");
  const double c1 = 22e-15;
  const double plate = c1 / 6.29e-3;
  check_response(path, "drive", "current", [&](Complex s) {
    const Complex arm = 10.0 + s / (std::pow(2e7 * pi, 2) * c1) + 1.0 / (s * c1);
    return 1.0 / (50.0 + 1.0 / (s * plate * 0.36911) + 1.0 / (s * plate + 1.0 / arm));
  });
  const std::string json = program({"bode", path, "--from", "drive", "--to", "current", "--json"}).out;
  CHECK(number_in(json, "value", "peak_frequency") == Approx(1e7 * (1 + 2.294479e-3)).epsilon(0).margin(5));
}

TEST_CASE("the printed matrices are a block with the same response") {
  const Scratch scratch;
  const std::string out = program({"bode", scratch.write("h.yaml", response_of("[2, 1, 5]", "[1, 3, 40]")),
                                   "--from", "u", "--to", "y", "--matrices"})
                              .out;
  std::string text = "inputs: {u: {}}\nconnections: [u -> h]\noutputs: {y: {from: h}}\nblocks:\n  h:\n";
  std::istringstream lines(out.substr(out.find("# In SI")));
  for (std::string line; std::getline(lines, line);) text += "    " + line + "\n";
  check_response(scratch.write("again.yaml", text), "u", "y",
                 [](Complex s) { return (2.0 * s * s + s + 5.0) / (s * s + 3.0 * s + 40.0); });
}

TEST_CASE("what has no linear form is refused, and can be measured with sines") {
  const Scratch scratch;
  CHECK_THAT(program({"bode", scratch.write("sampled.yaml", sampled_loop), "--from", "u", "--to", "x"}).errors,
             has("this clock samples"));
  const std::string limited =
      scratch.write("limited.yaml", "inputs: {u: {default: 0}}\noutputs: {y: {from: 'min(max(u, -1), 1)'}}");
  CHECK_THAT(program({"bode", limited, "--from", "u", "--to", "y", "--set", "u=2"}).errors, has("does not answer"));
  CHECK_THAT(program({"bode", limited, "--from", "y", "--to", "y"}).errors, has("neither an input nor a source"));

  // The describing function of a limit at half the amplitude.
  const auto clipped =
      numbers_of(tabled({"bode", limited, "--from", "u", "--to", "y", "--amplitude", "2", "--at", "3Hz"}).out);
  CHECK(std::pow(10, clipped.at(0)[1] / 20) ==
        Approx(2 / pi * (std::asin(0.5) + std::sqrt(3.0) / 4)).epsilon(1e-4));
  // A hold of T is a delay of T/2 with the gain sin(x)/x, at a frequency that does not fit its clock.
  const std::string hold =
      scratch.write("hold.yaml", "inputs: {u: {}}\nvariables: {y: {}}\nevents: [{every: 0.1 s, then: [y = u]}]");
  const auto held =
      numbers_of(tabled({"bode", hold, "--from", "u", "--to", "y", "--amplitude", "1", "--at", "1.37Hz"}).out);
  CHECK(std::pow(10, held.at(0)[1] / 20) == Approx(std::sin(0.137 * pi) / (0.137 * pi)).epsilon(5e-3));
  CHECK(held[0][2] == Approx(-0.137 * 180).margin(0.3));
}

TEST_CASE("a sine that is lost in the solver's error gets a warning") {
  const Scratch scratch;
  const std::string lag =
      scratch.write("lag.yaml", "inputs: {u: {default: 1}}\nvariables: {x: {}}\nequations: [der(x) = u - x]");
  const auto errors_at = [&](const std::string& amplitude) {
    return program({"bode", lag, "--from", "u", "--to", "x", "--at", "1Hz", "--amplitude", amplitude}).errors;
  };
  CHECK_THAT(errors_at("1e-12"), has("the solver's error shows"));
  CHECK_THAT(errors_at("0.01"), !has("warning"));
}

TEST_CASE("the sensor's response to large sines is that of the independent program") {
  const Ran ran = tabled({"bode", sensor, "--from", "artery", "--to", "p2", "--amplitude", "5kPa", "--at", "10Hz",
                          "--set", "artery=10kPa", "--set", "pz=24kPa", "--set", "l=20mm", "--set", "d3=2.5mm"});
  CHECK(std::pow(10, numbers_of(ran.out).at(0)[1] / 20) == Approx(0.454).margin(0.002));
}

TEST_CASE("a run with a period starts on its cycle, however slowly that is reached") {
  // The lag is 50 periods, and the phase and the counter never repeat.
  const Columns columns = columns_of(R"(
variables: {x: {initial: 0.3}, phase: {}, count: {}}
equations: ['50*der(x) = delay(sin(phase), 2.25) - x', der(phase) = 2*pi]
events: [{every: 0.5, then: [count = pre(count) + 1]}]
outputs: {y: {from: x}}
simulation: {period: 1, interval: 0.125, rtol: 1e-8}
)");
  REQUIRE(columns.at("t").size() == 9);
  for (std::size_t i = 0; i < 9; ++i) {
    const double t = columns.at("t")[i];
    CHECK(t == 0.125 * static_cast<double>(i));
    CHECK(columns.at("y")[i] ==
          Approx((std::polar(1.0, 2 * pi * (t - 2.25)) / Complex(1, 100 * pi)).imag()).margin(2e-7));
  }
}

TEST_CASE("a run that never repeats says so") {
  const Scratch scratch;
  for (const char* rate : {"1", "cos(3*t)"}) {
    const Ran ran = program(
        {"run", scratch.write("d.yaml", std::string("variables: {x: {}}\nequations: [der(x) = ") + rate + "]"),
         "--period", "1"});
    CHECK(ran.status == 1);
    CHECK_THAT(ran.errors, has("does not repeat"));
  }
}
