// A block that is used beyond the range of its law warns, and one within that range does not.
#include <fmt/core.h>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// The messages of a run of the blocks and wires, with the parameter `k` at a value.
std::string messages_at(const std::string& k, const std::string& blocks, const std::string& wires) {
  const Scratch folder;
  const std::string text = fmt::format(
      "parameters: {{k: {}}}\nblocks: {{{}}}\nconnections: [{}]\noutputs: {{y: {{from: t}}}}\nsimulation: {{stop: "
      "1}}",
      k, blocks, wires);
  const Ran ran = program({"run", folder.write("test.yaml", text)});
  CHECK(ran.status == 0);
  return ran.errors;
}

struct Range {
  std::string blocks;
  std::string wires;
  std::string within;
  std::string beyond;
  std::string words;
};

void check_range(const Range& range) {
  INFO(range.blocks);
  CHECK(messages_at(range.within, range.blocks, range.wires).empty());
  CHECK_THAT(messages_at(range.beyond, range.blocks, range.wires), has("in 'x': " + range.words));
}

}  // namespace

TEST_CASE("every volume and source of gas warns below vacuum") {
  const std::string drain =
      "s: {type: pressure_source, pressure: k}, l: {type: leak, conductance: 1e-10 kg/s/Pa}, x: ";
  for (const char* volume : {"{type: chamber, volume: 1 mL}", "{type: hose_volume, diameter: 1 mm}",
                             "{type: elastic_chamber, volume: 1 mL, compliance: 0}"}) {
    check_range({drain + volume, "s -- l -- x", "-101325 Pa", "-120 kPa", "the pressure is below vacuum"});
  }
  const std::string open = "l: {type: leak, conductance: 1 mg/s/kPa}, air: {type: atmosphere}, x: ";
  check_range(
      {open + "{type: pressure_source, pressure: k}", "x -- l -- air", "-1 bar", "-2 bar", "the pressure is"});
  check_range({open + "{type: flow_source, flow: k}", "x -- l -- air", "-90 mg/s", "-110 mg/s", "it draws"});
}

TEST_CASE("every volume and source of liquid warns below vacuum") {
  for (const char* volume : {"{type: compliance, compliance: 1 mL/kPa}",
                             "{type: windkessel, compliance: 1 mL/kPa, resistance: 10 kPa*s/mL}"}) {
    check_range({std::string("s: {type: hydraulic_flow_source, flow: k}, x: ") + volume, "s -- x", "-90 mL/s",
                 "-120 mL/s", "the pressure is below vacuum"});
  }
}

TEST_CASE("tubes warn of turbulence and of choking") {
  const std::string supply = "s: {type: pressure_source, pressure: k}, air: {type: atmosphere}, x: ";
  const std::string wires = "s -- x -- air";
  check_range(
      {supply + "{type: capillary, diameter: 1 mm, length: 0.1 m}", wires, "2 kPa", "4 kPa", "the Reynolds"});
  check_range(
      {supply + "{type: capillary, diameter: 1 mm, length: 0.1 m}", wires, "-2 kPa", "-4 kPa", "the Reynolds"});
  check_range(
      {supply + "{type: capillary, diameter: 50 um, length: 1 mm}", wires, "-30 kPa", "-95 kPa", "the gas would"});
  check_range({supply + "{type: nozzle_flapper, diameter: 0.2 mm, offset: 10 um, displacement: 0}", wires, "80 kPa",
               "100 kPa", "the pressure drop would choke"});
  // A Reynolds number of 2300 is 1.81 mL/s in this bore.
  check_range(
      {"s: {type: hydraulic_pressure_source, pressure: k}, r: {type: reservoir}, "
       "l: {type: resistance, resistance: 1 kPa*s/mL}, "
       "x: {type: catheter, diameter: 1 mm, length: 1 m, compliance: 1e-15 m^3/Pa}",
       "s -- x -- l -- r", "70 kPa", "80 kPa", "the Reynolds"});
}

TEST_CASE("a table warns beyond an end that is not level") {
  const std::string table = "x: {type: lookup, points: [0, 1, 2], values: [0, 1, 1], u: k}";
  check_range({table, "", "5", "-1", "the input is below the table"});
  check_range({"x: {type: lookup_2d, rows: [0, 1], columns: [0, 2], values: [[0, 1], [2, 3]], in1: 1, in2: k}", "",
               "2", "3", "in2 is beyond the columns"});
}

TEST_CASE("a diode warns where its law is only a line") {
  check_range({"g: {type: ground}, s: {type: voltage_source, voltage: k}, x: {type: diode}", "g -- s -- x -- g",
               "0.7 V", "5 V", "the current is above 1 kA"});
}

TEST_CASE("an ideal amplifier warns exactly when its feedback is positive") {
  const std::string source = "g: {type: ground}, s: {type: voltage_source, voltage: 0.1 V*sin(t)}, ";
  const std::string words = "the feedback is positive";
  for (const std::string rails : {"", ", min: -5 V, max: 5 V"}) {
    const std::string amplifier = fmt::format("{}x: {{type: op_amp{}}}, ", source, rails);
    // Half of the output returns to minus, and k/(k + 1 kohm) of it to plus.
    check_range(
        {amplifier + "r: {type: resistor, count: 3, resistance: 1 kohm}, p: {type: resistor, resistance: k}",
         "g -- s -- r(1) -- x.minus -- r(2) -- x.out -- r(3) -- x.plus -- p -- g", "0.5 kohm", "2 kohm", words});
    // The same with capacitors, which form a loop with the sources.
    check_range(
        {amplifier + "c: {type: capacitor, count: 3, capacitance: 1 nF}, p: {type: capacitor, capacitance: k}",
         "g -- s -- c(1) -- x.minus -- c(2) -- x.out -- c(3) -- x.plus -- p -- g", "2 nF", "0.5 nF", words});
    // A stage of gain k in the loop decides its sign.
    check_range({amplifier + "b: {type: voltage_source, voltage: k*x.v}, r: {type: resistor, resistance: 1 kohm}",
                 "g -- s -- x.minus, g -- b -- x.plus, x.out -- r -- g", "-1", "1", words});
  }
  CHECK(messages_at("1", source + "x: {type: op_amp, min: -5 V, max: 5 V, bandwidth: 1 kHz}",
                    "g -- s -- x.minus, x.out -- x.plus")
            .empty());
}
