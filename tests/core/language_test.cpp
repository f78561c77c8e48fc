#include <cmath>
#include <numbers>

#include "blocks/reference.hpp"
#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const std::string one_second = "\nsimulation: {stop: 1 s}\n";

std::string output_from(const std::string& expression, const std::string& before = "") {
  return before + "\noutputs:\n  y:\n    from: " + expression + one_second;
}

std::string unit_of_first_output(const std::string& text) {
  return CompiledModel(diagram_of(text), {shared_context}).outputs()[0].unit.text;
}

}  // namespace

TEST_CASE("expressions follow the usual precedence, and units follow their number") {
  const auto [text, value] = GENERATE(table<std::string, double>({
      {"-2^2", -4},
      {"2^3^2", 512},
      {"2^-1", 0.5},
      {"7 - 2 - 1", 4},
      {"1 + if t > 0.5 and not t > 2 then 2 else 3", 3},
      {"mod(-1, 3) + ceil(1.2) + round(2.5) + sign(-3)", 6},
      {"sum(i^2 for i in 1..3) + max([1, 5], 2)", 19},
      {"lookup([0, 2], [10, 20], t)", 15},
      {"40kPa", 40000},
      {"1 mmHg*s/mL", 133.322387415e6},
      {"1 Pa / 10 us", 1e5},
      {"120 bpm", 2},
      {"9.81 (m/s^2)", 9.81},
      {"-5 degC", 268.15},
      {"50 percent", 0.5},
      {"3 µm", 3e-6},
      {"\u00A02\u00A0mm", 2e-3},
      {"1 kg/(m*s)*t", 1},
      {"2 s*min(1, 2)", 2},
      {"180 deg", std::numbers::pi},
  }));
  CAPTURE(text);
  CHECK(columns_of(output_from(text))["y"].back() == Approx(value).epsilon(1e-13));
}

TEST_CASE("units are inferred through blocks, and a diagram without units gets none") {
  const std::string chain = "\nconnections: [source -> middle]\noutputs: {y: {from: middle}}" + one_second;
  const auto through = [&](const std::string& source, const std::string& middle) {
    return unit_of_first_output("blocks: {source: {type: constant, value: " + source + "}, middle: " + middle +
                                "}" + chain);
  };
  CHECK(through("2 kPa", "{type: integrator}") == "Pa*s");
  CHECK(through("2 kPa", "{type: gain, gain: 3}") == "Pa");
  CHECK(through("2 kPa", "{type: gain, gain: 3 mV/kPa}") == "V");
  CHECK(through("2 kPa", "{type: transfer_function, numerator: [1], denominator: [1, 2, 1]}") == "Pa");
  CHECK(through("2", "{type: integrator}").empty());
}

TEST_CASE("bad input is refused at its line and column, with advice") {
  const std::string gain = "blocks:\n  k: {type: gain, gain: 2}\n";
  const auto [text, place, words] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {"paramters: {a: 1}", "1:1", "Did you mean 'parameters'?"},
      {"format: 2", "1:9", "format 1"},
      {"blocks:\n  a: {type: capilary}", "2:13", "Did you mean 'capillary'?"},
      {"blocks:\n  a: {type: &kind capilary}", "2:19", "Did you mean 'capillary'?"},
      {"blocks:\n  a: {type: gain, gian: 2}", "2:19", "Did you mean 'gain'?"},
      {"blocks:\n  a: {type: gain, draw: {shwo: []}}", "2:26", "Did you mean 'show'?"},
      {"blocks:\n  a: {type: capillary}", "2:3", "needs a value for 'length'"},
      {"blocks:\n  a: {type: capillary, length: 15}", "2:32", "15 m"},
      {"blocks:\n  a: {type: capillary, length: 15 kPa}", "2:32", "must be in m"},
      {"blocks:\n  a: {type: capillary, length: -1 mm}", "2:32", "at least 0"},
      {"blocks:\n  a: {type: pulse_wave, rate: 6.283185 rad/s}", "2:31", "The same rate is 1 Hz"},
      {gain, "2:3", "'k.u' is not wired"},
      {gain + "connections: [k.out -> k]", "3:15", "has no 'out'"},
      {gain + "connections: [k -- k]", "3:15", "'->'"},
      {gain + "  c: {type: constant, value: 1}\nconnections: [c -> k, c -> k]", "4:25", "driven twice"},
      {"blocks: {a: {type: atmosphere}, g: {type: ground}}\nconnections: [a -- g]", "2:17", "pneumatic"},
      {"blocks:\n  a: {type: constant, value: 1 m}\n  m: {type: membrane}\nconnections: [a -> m]", "4:17",
       "in m, but"},
      {"blocks:\n  a: {type: constant, value: 5}\n  m: {type: membrane}\nconnections: [a -> m]", "2:30",
       "bare number"},
      {"parameters: {a: b, b: a}", "1:14", "in terms of itself"},
      {"parameters: {x: 1,5}", "1:19", "1.5"},
      {"outputs: {y: {from: max(1, 2)}}", "1:28", "quotes"},
      {"parameters: {s: 2, g: 9.81 m/s^2}", "1:23", "9.81 (m/s^2)"},
      {"parameters: {a: 20 degC, b: a + 5 degC}", "1:29", "difference in K"},
      {"parameters: {a: 3 kpa}", "1:19", "kPa"},
      {"parameters: {count: 1}", "1:14", "reserved"},
      {"variables: {ż: {}}\nequations:\n  - ż = sin(2 m)", "3:13", "plain number"},
      {"variables: {x: {}}\nequations:\n  - x = 1 +\n      2*speed", "4:9", "unknown name 'speed'"},
      {"variables: {x: {}}\nequations: [x = pre(x)]", "2:17", "event"},
      {"types: {a: {blocks: {b: {type: a}}}}\nblocks: {b: {type: a}}", "1:32", "contains itself"},
      {"import: missing.yaml", "1:9", "missing.yaml"},
      {"title: a\n---\ntitle: b", "2:1", "one diagram"},
      {"blocks:\n\ta: 1", "2:3", "tabs"},
  }));
  CAPTURE(text);
  const std::string message = refusal_of(text + one_second);
  CHECK_THAT(message, has("test.yaml:" + place + ": error: "));
  CHECK_THAT(message, has("^"));
  CHECK_THAT(message, has(words));
}

TEST_CASE("a circuit with no ground is told so") {
  CHECK_THAT(refusal_of("blocks:\n"
                        "  c: {type: capacitor, capacitance: 1 uF, initial: 1 V}\n"
                        "  r: {type: resistor, resistance: 1 kohm}\n"
                        "connections: [c -- r -- c]" +
                        one_second),
             has("needs a ground"));
}

TEST_CASE("a start that the diagram leaves open, or that a steady start overrides, is warned of") {
  const auto first_warning = [](const std::string& text) {
    return CompiledModel(diagram_of(text), {shared_context}).run().warnings.at(0).message;
  };
  CHECK_THAT(first_warning("variables: {a: {}, b: {}}\nequations: [der(a) = 3*der(b), a + b = 4]" + one_second),
             has("alone starts at 4"));
  CHECK_THAT(
      first_warning(
          "variables: {x: {initial: 5}}\nequations: [der(x) = 1 - x]\nsimulation: {stop: 1, initial: steady}"),
      has("moves x away"));
}

TEST_CASE("an open port is sealed, with a warning") {
  const CompiledModel compiled(diagram_of("blocks: {hose: {type: hose_volume, diameter: 1 mm}}" + one_second),
                               {shared_context});
  REQUIRE(compiled.warnings().size() == 1);
  CHECK_THAT(compiled.warnings()[0].message, has("'hose.a' is open"));
}

TEST_CASE("a user's domain, a row of blocks and a subsystem's ports make a heat conductor") {
  const std::string text = R"(
domains: {thermal: {potential: {T: K}, flow: {Q: W}}}
types:
  wall:
    ports: {a: thermal, b: thermal}
    parameters: {conductance: {unit: W/K}}
    equations: [a.Q + b.Q = 0, a.Q = conductance*(a.T - b.T)]
  bath:
    ports: {a: thermal}
    parameters: {temperature: {unit: K}}
    equations: [a.T = temperature]
  stack:
    ports: {a: thermal, b: thermal}
    parameters: {n: {}}
    blocks: {layer: {type: wall, count: n, conductance: 1 W/K / index}}
    connections:
      - a -- layer(1)
      - for i in 1..n-1: layer(i).b -- layer(i+1).a
      - layer(n) -- b
blocks:
  hot: {type: bath, temperature: env.temperature + 55 K}
  wall: {type: stack, n: 10}
  cold: {type: bath, temperature: 0 degC}
environment: {temperature: 55 degC}
connections: [hot -- wall -- cold]
outputs: {y: {from: wall.a.Q}})";
  CHECK(columns_of(text + one_second)["y"].back() == Approx(110.0 / 55).epsilon(1e-12));
}

TEST_CASE("an imported file is a type, and its types shadow the library") {
  const Scratch folder;
  folder.write("parts.yaml", "types: {gain: {inputs: {u: {}}, outputs: {y: {from: 7*u}}}}");
  folder.write("three.yaml", "outputs: {y: {from: 3}}");
  const std::string path = folder.write(
      "main.yaml",
      "import: [parts.yaml, three.yaml]\nblocks: {a: {type: three}, k: {type: gain}}\nconnections: [a -> k]" +
          output_from("k"));
  CHECK_THAT(program({"run", path}).out, has("y = 21"));
  CHECK_THAT(program({"check", folder.write("self.yaml", "import: self.yaml")}).errors, has("imports itself"));
}

TEST_CASE("the block reference is current, and every block has a description and a test") {
  CHECK(contents_of(source_path("docs/blocks.md")) == reference_markdown(built_in_library()));
  std::string tests;
  for (const auto& file : std::filesystem::directory_iterator(source_path("tests/blocks"))) {
    tests += contents_of(file.path());
  }
  for (const LibraryFile& file : built_in_library().block_files()) {
    const std::string name(file.name);
    CAPTURE(name);
    CHECK_FALSE(built_in_library().find_type(name)->description.empty());
    CHECK((tests.find("type: " + name + ",") != std::string::npos ||
           tests.find("type: " + name + "}") != std::string::npos));
  }
}
