// What must hold of any steady state and any frequency response, tried on seeded random networks and on closed
// forms.
#include <fmt/core.h>

#include <complex>
#include <numbers>
#include <random>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// Storages that are joined in a random tree, and by a few more links. Each has an output.
class RandomNetwork {
 public:
  explicit RandomNetwork(int seed) : engine_(seed), count_(2 + below(3)) {}

  // With `smooth`, nothing shuts or chokes. The input `u` is in kPa or in mL.
  std::string of_gas(bool sealed, bool smooth) {
    for (int i = 0; i < count_; ++i) {
      const std::string kind = below(2) == 0 ? "adiabatic" : "isothermal";
      const std::string common =
          fmt::format("volume: {:.3f} mL, initial: {:.3f} kPa", between(20, 200), between(0, 60));
      const int type = i == 0 ? 0 : below(3);
      const std::string displaced = i == 0 && sealed ? "u*1 mL" : "0";
      add(fmt::format("n{}", i),
          type == 0 ? fmt::format("elastic_chamber, {}, kind: {}, compliance: {:.3f} mL/kPa, displaced: {}", common,
                                  kind, between(0, 2), displaced)
                    : (type == 1 ? fmt::format("chamber, {}, kind: {}", common, kind) : "cuff, " + common));
      outputs_ += fmt::format("  y{0}: {{from: n{0}.p, unit: kPa}}\n", i);
    }
    const auto link = [&] {
      const double diameter = between(0.5, 1);
      switch (smooth ? 0 : below(5)) {
        case 1: return fmt::format("orifice, diameter: {:.3f} mm", diameter);
        case 2:
          return fmt::format("check_valve, diameter: {:.3f} mm, cracking: {:.3f} kPa", diameter, between(0, 9));
        case 3:
          return fmt::format("regulator, diameter: {:.3f} mm, pressure: {:.3f} kPa", diameter, between(5, 50));
        case 4: return fmt::format("valve, diameter: {:.3f} mm, opening: {}", diameter, below(2));
        default: return fmt::format("leak, conductance: {:.3f}e-9 kg/s/Pa", between(5, 20));
      }
    };
    join_all(link);
    if (!sealed) {
      add("supply", fmt::format("pressure_source, pressure: (u + {:.3f})*1 kPa", between(20, 80)));
      join("supply", link(), "n0");
      if (below(2) == 0) {
        add("air", "atmosphere");
        join(any_node(), link(), "air");
      }
    }
    return text();
  }

  // The input `u` is in volts, or changes a capacitance.
  std::string of_charge(bool sealed, bool smooth) {
    add("earth", "ground");
    for (int i = 0; i < count_; ++i) {
      const double size = between(0.5, 2);
      add(fmt::format("c{}", i),
          i == 0 && sealed
              ? fmt::format("variable_capacitor, capacitance: ({:.3f} + u/10)*1 mF, initial: 4 V", size)
              : fmt::format("capacitor, capacitance: {:.3f} mF, initial: {:.3f} V", size, between(0, 5)));
      add(fmt::format("n{}", i), "voltage_probe");
      wires_ += fmt::format("  - n{0}.a -- c{0} -- earth\n  - n{0}.b -- earth\n", i);
      outputs_ += fmt::format("  y{0}: {{from: c{0}.v}}\n", i);
    }
    port_ = ".a";
    const auto resistor = [&] { return fmt::format("resistor, resistance: {:.3f} ohm", between(20, 200)); };
    join_all([&] {
      return smooth || below(3) > 0 ? resistor() : fmt::format("electrical_switch, control: {}", below(2));
    });
    if (!sealed) {
      add("supply", fmt::format("voltage_source, voltage: (u + {:.3f})*1 V", between(2, 5)));
      add("choke", fmt::format("inductor, inductance: {:.3f} H", between(1, 9)));
      wires_ += "  - earth -- supply -- choke\n";
      join("choke.b", resistor(), "n0.a");
      add("junction", "diode");
      wires_ += "  - junction.b -- earth\n";
      join("n0.a", resistor(), "junction.a");
    }
    return text();
  }

 private:
  int below(int count) { return static_cast<int>(engine_() % count); }
  double between(double low, double high) { return std::lerp(low, high, static_cast<double>(engine_()) / 0x1p32); }
  std::string node(int i) const { return fmt::format("n{}{}", i, port_); }
  std::string any_node() { return node(below(count_)); }

  void add(const std::string& name, const std::string& block) {
    blocks_ += fmt::format("  {}: {{type: {}}}\n", name, block);
  }

  void join(const std::string& from, const std::string& block, const std::string& to) {
    add(fmt::format("link{}", ++links_), block);
    wires_ += fmt::format("  - {} -- link{} -- {}\n", from, links_, to);
  }

  void join_all(const std::function<std::string()>& link) {
    for (int i = 1; i < count_ + 1; ++i) {
      const int one = i < count_ ? i : count_ - 1;
      const int other = below(one);
      const bool reversed = below(2) == 0;
      if (i < count_ || below(2) == 0) join(node(reversed ? one : other), link(), node(reversed ? other : one));
    }
  }

  std::string text() const {
    return "inputs: {u: {default: 0}}\nblocks:\n" + blocks_ + "connections:\n" + wires_ + "outputs:\n" + outputs_;
  }

  std::mt19937 engine_;
  int count_;
  int links_ = 0;
  std::string port_;
  std::string blocks_;
  std::string wires_;
  std::string outputs_;
};

std::vector<std::vector<double>> rows_from(const std::vector<std::string>& arguments) {
  const Ran ran = tabled(arguments);
  INFO(ran.errors);
  REQUIRE(ran.status == 0);
  CHECK_THAT(ran.errors, !has("only approximate") && !has("leak of") && !has("unstable"));
  return numbers_of(ran.out);
}

std::string random_network(int seed, bool smooth) {
  RandomNetwork network(seed);
  return seed % 6 < 4 ? network.of_gas(seed % 2 == 0, smooth) : network.of_charge(seed % 2 == 0, smooth);
}

}  // namespace

TEST_CASE("the steady state of a random network is where a long run ends") {
  const Scratch scratch;
  for (int seed = 0; seed < 30; ++seed) {
    const std::string text = random_network(seed, false);
    INFO("seed " << seed << "\n" << text);
    const std::string path = scratch.write("network.yaml", text);
    const auto run = rows_from({"run", path, "--stop", "200", "--rtol", "1e-9", "--at", "200"}).at(0);
    const auto steady = rows_from({"steady", path}).at(0);
    const auto start = rows_from({"run", path, "--stop", "1", "--initial", "steady", "--at", "0"}).at(0);
    for (std::size_t i = 0; i < steady.size(); ++i) {
      // In 200 s, an open contact of 1 Gohm lets 5 V move a capacitor of 0.5 mF by this much. Valves leak less.
      CHECK(steady[i] == Approx(run.at(i + 1)).epsilon(0).margin(2e-3));
      CHECK(start.at(i + 1) == Approx(steady[i]).epsilon(1e-6).margin(1e-9));
    }
  }
}

TEST_CASE("the Bode plot of a random network is its response to a small sine") {
  const Scratch scratch;
  for (int seed = 0; seed < 24; ++seed) {
    const std::string text = random_network(seed, true) + "simulation: {rtol: 1e-11}\n";
    INFO("seed " << seed << "\n" << text);
    std::vector<std::string> command{
        "bode", scratch.write("network.yaml", text), "--from", "u", "--to", "y1", "--at", "0.05,0.5,3"};
    const auto linear = rows_from(command);
    command.insert(command.end(), {"--amplitude", "0.01"});
    const auto measured = rows_from(command);
    for (std::size_t i = 0; i < 3; ++i) {
      CHECK(measured.at(i)[1] == Approx(linear.at(i)[1]).epsilon(0).margin(0.01));
      CHECK(std::remainder(measured[i][2] - linear[i][2], 360) == Approx(0).margin(0.05));
    }
  }
}

TEST_CASE("a static curve keeps the gas of joined volumes that an input squeezes") {
  const Scratch scratch;
  const std::string path = scratch.write("squeezed.yaml", R"(
inputs: {push: {unit: mL, default: 0}}
blocks:
  rigid: {type: chamber, volume: 100 mL, kind: adiabatic, initial: 50 kPa}
  soft: {type: elastic_chamber, volume: 100 mL, compliance: 0, kind: adiabatic, displaced: push}
connections: [rigid -- soft]
outputs: {p: {from: rigid.p, unit: kPa}}
)");
  for (const auto& row : rows_from({"steady", path, "--vary", "push=0mL,40mL,80mL,0mL"})) {
    CHECK(row[1] == Approx(151.325 * std::pow(200 / (200 - row[0]), 1.4) - 101.325).epsilon(1e-7));
  }
  // The pressure follows the volume at once, at any frequency.
  const auto sine = rows_from(
      {"bode", path, "--from", "push", "--to", "p", "--at", "1", "--amplitude", "0.1mL", "--rtol", "1e-9"});
  CHECK(std::pow(10, sine.at(0)[1] / 20) == Approx(1.4 * 151325 / 200e-6).epsilon(1e-5));
}

TEST_CASE("each value of a volume or a start value gives a closed system its own rest") {
  const Scratch scratch;
  const std::string path = scratch.write("closed.yaml", R"(
blocks:
  full: {type: chamber, volume: 100 mL, initial: 60 kPa}
  empty: {type: chamber, volume: 100 mL}
  neck: {type: orifice, diameter: 0.5 mm}
connections: [full -- neck -- empty]
outputs: {p: {from: full.p, unit: kPa}}
measures: {first: {type: mean, of: p}}
simulation: {stop: 1, initial: steady, rtol: 1e-9}
)");
  for (const char* operation : {"steady", "sweep"}) {
    for (const auto& row : rows_from({operation, path, "--vary", "empty.volume=50mL..400mL:8"})) {
      CHECK(row[1] == Approx(6000 / (100 + row[0])).epsilon(1e-6));
    }
    for (const auto& row : rows_from({operation, path, "--vary", "full.initial=10kPa..80kPa:8"})) {
      CHECK(row[1] == Approx(row[0] / 2).epsilon(1e-6));
    }
  }
}

TEST_CASE("a tank behind a check valve holds the highest point of a static curve") {
  const Scratch scratch;
  const std::string path = scratch.write("held.yaml", R"(
inputs: {u: {unit: kPa}}
blocks:
  supply: {type: pressure_source, pressure: u}
  inlet: {type: check_valve, diameter: 1 mm, cracking: 5 kPa}
  tank: {type: chamber, volume: 100 mL}
connections: [supply -- inlet -- tank]
outputs: {p: {from: tank.p, unit: kPa}}
)");
  const auto rows = rows_from({"steady", path, "--vary", "u=2kPa,20kPa,40kPa,10kPa"});
  const std::array expected{0, 15, 35, 35};
  for (std::size_t i = 0; i < expected.size(); ++i) CHECK(rows.at(i)[1] == Approx(expected[i]).margin(1e-5));
  CHECK_THAT(program({"bode", path, "--from", "u", "--to", "p", "--set", "u=2kPa"}).errors, has("does not answer"));
}

TEST_CASE("the static curve of a loop with a quantiser is its staircase") {
  const Scratch scratch;
  const std::string path = scratch.write("loop.yaml", R"(
inputs: {u: {}}
blocks:
  coarse: {type: quantizer, step: 0.01, u: u - plant}
  plant: {type: first_order, time_constant: 1, gain: 9, u: coarse}
outputs: {y: {from: plant}}
)");
  for (const auto& row : rows_from({"steady", path, "--vary", "u=-1..1:61"})) {
    // Either the level n is a rest, or the error stays on the edge above or below it.
    const double n = std::round(row[0] / 0.1);
    const double error = std::clamp(row[0] - 0.09 * n, (n - 0.5) * 0.01, (n + 0.5) * 0.01);
    CHECK(row[1] == Approx(row[0] - error).margin(1e-8));
  }
  CHECK_THAT(program({"bode", path, "--from", "u", "--to", "y", "--set", "u=0.33"}).errors, has("no linear form"));
}

TEST_CASE("no row and no reading of a high pass follows rounding error") {
  using std::numbers::pi;
  const Scratch scratch;
  for (const int order : {1, 2, 3, 4, 7, 12, 24}) {
    INFO("order " << order);
    const std::string path = scratch.write(
        "high.yaml", fmt::format("inputs: {{u: {{}}}}\noutputs: {{y: {{from: h}}}}\nblocks:\n"
                                 "  slow: {{type: first_order, time_constant: 1000 s, u: u}}\n"
                                 "  h: {{type: butterworth, kind: high_pass, order: {}, cutoff: 1 Hz, u: u}}",
                                 order));
    const std::vector<std::string> command{"bode", path, "--from", "u", "--to", "y"};
    for (const auto& row : rows_from(command)) {
      double phase = order * pi / 2;
      for (int k = 0; k < order; ++k) {
        phase -= std::arg(1.0 - std::complex(0.0, row[0]) / std::polar(1.0, pi / 2 + (k + 0.5) * pi / order));
      }
      REQUIRE(row[1] == Approx(-10 * std::log10(1 + std::pow(row[0], -2 * order))).epsilon(0).margin(0.01));
      REQUIRE(row[2] == Approx(phase * 180 / pi).epsilon(0).margin(0.05));
    }
    const std::string json = program({"bode", path, "--from", "u", "--to", "y", "--json"}).out;
    CHECK(number_in(json, "value", "static_gain") == 0);
    CHECK_THAT(json, !has("peak_") && !has("bandwidth"));
    if (order < 7) continue;
    CHECK_THAT(program({"bode", path, "--from", "u", "--to", "y", "--at", "1e-4"}).errors, has("lost in rounding"));
  }
}
