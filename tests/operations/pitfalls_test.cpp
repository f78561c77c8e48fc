// Slips that would give a wrong number must be warned of, or else come out right.
#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

Ran run_text(const std::string& text, std::vector<std::string> options = {}) {
  const Scratch folder;
  options.insert(options.begin(), {"run", folder.write("test.yaml", text + "\nsimulation: {stop: 1 s}")});
  return program(options);
}

std::string source(const std::string& block) { return "blocks: {s: " + block + "}\noutputs: {y: {from: s}}"; }

}  // namespace

TEST_CASE("an amplitude in degC is warned of, and a level is not") {
  CHECK_THAT(run_text(source("{type: sine, frequency: 1 Hz, amplitude: 2 degC}")).errors, has("275.15 K"));
  CHECK(run_text(source("{type: sine, frequency: 1 Hz, amplitude: 2 K, bias: 37 degC}")).errors.empty());
  CHECK(run_text(source("{type: step, time: 0.5 s, initial: 20 degC, final: 37 degC}")).errors.empty());
}

TEST_CASE("a sine of cycles is warned of, and one of radians is not") {
  const auto errors = [](const std::string& angle) {
    return run_text("parameters: {f: 2 Hz, w: 2 rad/s}\noutputs: {y: {from: sin(" + angle + ")}}").errors;
  };
  for (const char* angle : {"f*t", "2*t*f"}) CHECK_THAT(errors(angle), has("2*pi"));
  for (const char* angle : {"2*pi*f*t", "f*t*2*pi", "w*t"}) CHECK(errors(angle).empty());
}

TEST_CASE("a window that ends between rows takes the model's own value there") {
  const std::string measures = R"(
measures:
  top: {type: maximum, of: y, before: 0.94 s}
  bottom: {type: minimum, of: y, after: 0.96 s}
  late: {type: final, of: t^2, before: 0.25 s}
  whole: {type: mean, of: t^2})";
  const std::string json =
      run_text(source("{type: step, time: 0.95 s}") + measures, {"--interval", "0.5", "--json"}).out;
  CHECK(number_in(json, "value", "\"top\"") == 0);
  CHECK(number_in(json, "value", "\"bottom\"") == 1);
  CHECK(number_in(json, "value", "\"late\"") == Approx(0.0625));
  // Two trapezia, whatever rows the other measures add.
  CHECK(number_in(json, "value", "\"whole\"") == Approx(0.375));
  const Scratch folder;
  run_text(source("{type: step, time: 0.95 s}") + measures, {"--interval", "0.5", "-o", folder.path("rows.csv")});
  CHECK(contents_of(folder.path("rows.csv")) == "t [s],y\n0,0\n0.5,0\n1,1\n");
}

TEST_CASE("the unused terms of a controller add no pole") {
  const auto growth = [](const std::string& gains) {
    return number_in(run_text("blocks: {c: {type: pid, u: 1 - plant, " + gains +
                                  "}, plant: {type: first_order, time_constant: 1, u: c}}\n"
                                  "measures: {growth: {type: growth_rate}}",
                              {"--json"})
                         .out,
                     "value");
  };
  // s + 1 + kp, and s^2 + (1 + kp) s + ki.
  CHECK(growth("kp: 4") == Approx(-5));
  CHECK(growth("kp: 4, ki: 6") == Approx(-2));
}

TEST_CASE("a setting within a source that is replaced is warned of") {
  const Ran ran = run_text(source("{type: sine, frequency: 1 Hz}"), {"--set", "s=3", "--set", "s.amplitude=2"});
  CHECK_THAT(ran.out, has("y = 3\n"));
  CHECK_THAT(ran.errors, has("'s.amplitude' has no effect"));
}

TEST_CASE("a nozzle beyond the pressures of its correlation is warned of") {
  const auto errors = [](const std::string& pressure) {
    return run_text("blocks:\n  supply: {type: pressure_source, pressure: " + pressure +
                    "}\n  air: {type: atmosphere}\n"
                    "  nozzle: {type: nozzle_flapper, diameter: 2 mm, offset: 60 um, displacement: 0}\n"
                    "connections: [supply -- nozzle -- air]\noutputs: {q: {from: nozzle.q}}")
        .errors;
  };
  CHECK_THAT(errors("150 kPa"), has("without losses"));
  CHECK(errors("2 kPa").empty());
}

TEST_CASE("a sweep refuses two columns of one name, and a value that is both set and varied") {
  const Scratch folder;
  const std::string diagram = folder.write(
      "k.yaml",
      "parameters: {k: 1, status: 1}\noutputs: {y: {from: k*t}}\nsimulation: {stop: 1}\n"
      "measures: {end: {type: final, of: y, after: 0}}\nstudies: {s: {type: sweep, vary: {k: [1, 2]}}}");
  CHECK_THAT(program({"sweep", diagram, "--vary", "status=1,2"}).errors, has("'status'"));
  CHECK_THAT(program({"sweep", diagram, "--study", "s", "--vary", "k=3,4", "--set", "k=5"}).errors,
             has("both set and varied"));
}

TEST_CASE("a table is not written under the name of a picture or a diagram") {
  const Scratch folder;
  const std::string other = folder.write("other.yaml", "title: kept");
  for (const std::string& path : {other, folder.path("rows.png")}) {
    CHECK(run_text(source("{type: step, time: 0}"), {"-o", path}).status == 2);
  }
  CHECK(contents_of(other) == "title: kept");
}

TEST_CASE("a point of a static curve keeps nothing of a far larger one before it") {
  const Scratch folder;
  const std::string diagram =
      folder.write("a.yaml", "parameters: {a: 1}\nvariables: {x: {}}\nequations: [der(x) = a - 2*x]");
  CHECK(numbers_of(tabled({"steady", diagram, "--vary", "a=1e12,1e-6"}).out).at(1).at(1) ==
        Approx(5e-7).epsilon(1e-9));
}

TEST_CASE("a range of frequencies may be written as other ranges are") {
  const auto rows = numbers_of(tabled({"bode", "pneumatic_sensor", "--between", "2Hz..50Hz"}).out);
  CHECK(rows.at(0).at(0) == 2);
  CHECK(rows.back()[0] == 50);
}

TEST_CASE("a measure's plot names its waves") {
  const Scratch folder;
  run_text("outputs: {bent: {from: t^2}}\nmeasures: {m: {type: nonlinearity, of: bent, against: t}}",
           {"--measure", "m", "--plot", folder.path("m.svg")});
  CHECK_THAT(contents_of(folder.path("m.svg")), has(">bent") && !has("against"));
}
