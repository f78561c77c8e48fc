// What must hold of any diagram, tried on seeded random ones.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "core/compiler/system.hpp"
#include "diagram_testing.hpp"
#include "solvers/initialization/start.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

class Random {
 public:
  explicit Random(int seed) : engine_(seed) {}
  int below(int count) { return static_cast<int>(engine_() % count); }
  double between(double low, double high) { return low + (high - low) * static_cast<double>(engine_()) / 0x1p32; }
  void shuffle(std::vector<std::string>& items) {
    for (int i = static_cast<int>(items.size()); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937 engine_;
};

std::string section(const std::string& key, const std::vector<std::string>& lines, const std::string& indent = "") {
  std::string text = indent + key + ":\n";
  for (const std::string& line : lines) text += fmt::format("{}  {}\n", indent, line);
  return text;
}

struct Parts {
  std::vector<std::string> blocks;
  std::vector<std::string> wires;
  std::vector<std::string> outputs;

  std::string text(const std::string& indent = "") const {
    return section("blocks", blocks, indent) + section("connections", wires, indent) +
           section("outputs", outputs, indent);
  }
};

// Any block may feed any other, so there are algebraic loops. Every gain is below one, so each has one solution.
Parts signal_diagram(Random& random, bool with_events) {
  constexpr int count = 12;
  Parts parts{{"b0: {type: wave}"}};
  for (int i = 1; i < count; ++i) {
    const double k = random.between(0.2, 0.9);
    const std::vector<std::string> kinds{fmt::format("lag, k: {}", k),       fmt::format("bend, k: {}", k),
                                         fmt::format("mix, k: {}", k),       fmt::format("mix, k: {}", -k),
                                         fmt::format("relay_lag, k: {}", k), fmt::format("sampler, k: {}", k)};
    const std::string& kind = kinds[random.below(with_events ? 6 : 4)];
    parts.blocks.push_back(fmt::format("b{}: {{type: {}}}", i, kind));
    parts.wires.push_back(fmt::format("- b{} -> b{}.u", random.below(i), i));
    if (kind.starts_with("mix")) parts.wires.push_back(fmt::format("- b{} -> b{}.w", random.below(count), i));
    parts.outputs.push_back(fmt::format("y{0}: {{from: b{0}}}", i));
  }
  return parts;
}

const std::string signal_types = R"(
types:
  wave: {parameters: {size: 1}, outputs: {y: {from: size*(sin(3*t) + 0.3)}}}
  lag: {parameters: {k: {}}, inputs: {u: {}}, outputs: {y: {initial: k}}, equations: [k*der(y) = u - y - y^3]}
  bend: {parameters: {k: {}}, inputs: {u: {}}, outputs: {y: {from: k*tanh(u) + exp(-u^2)/9 + log(3 + cos(u))^k/9}}}
  mix: {parameters: {k: {}}, inputs: {u: {}, w: {}}, outputs: {y: {from: (u/2 + k*atan(w))/2}}}
  relay_lag:
    parameters: {k: {}}
    inputs: {u: {}}
    outputs: {y: {}}
    equations: [der(y) = (if b > k/3 then 1 else u) - y, b = sin(5*k*t + x), der(x) = k]
    variables: {b: {}, x: {}}
  sampler: {parameters: {k: {}}, inputs: {u: {}}, outputs: {y: {}}, events: [{every: 0.25, then: [y = k*pre(u)]}]}
)";
const std::string tight = "simulation: {stop: 2, interval: 0.1, rtol: 1e-10}\n";

void require_same(const Columns& a, Columns b) {
  REQUIRE(a.size() == b.size());
  for (const auto& [name, values] : a) {
    REQUIRE(values.size() == b[name].size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      REQUIRE(values[i] == Approx(b[name][i]).margin(1e-7).epsilon(0));
    }
  }
}

using Matrix = std::vector<std::vector<double>>;

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.size(), std::vector<double>(a.size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a.size(); ++j) {
      for (std::size_t k = 0; k < a.size(); ++k) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

// By Taylor's series on a small fraction of the matrix, and squaring.
Matrix exponential(const Matrix& a) {
  constexpr int halvings = 16;
  Matrix sum(a.size(), std::vector<double>(a.size()));
  for (std::size_t i = 0; i < a.size(); ++i) sum[i][i] = 1;
  Matrix term = sum;
  for (int order = 1; order < 16; ++order) {
    term = product(term, a);
    for (std::size_t i = 0; i < a.size(); ++i) {
      for (std::size_t j = 0; j < a.size(); ++j) {
        sum[i][j] += term[i][j] = std::ldexp(term[i][j], -halvings) / order;
      }
    }
  }
  for (int i = 0; i < halvings; ++i) sum = product(sum, sum);
  return sum;
}

}  // namespace

TEST_CASE("the order of blocks and wires changes nothing") {
  Random random(GENERATE(range(0, 25)));
  Parts parts = signal_diagram(random, true);
  const Columns before = columns_of(signal_types + parts.text() + tight);
  random.shuffle(parts.blocks);
  random.shuffle(parts.wires);
  require_same(before, columns_of(signal_types + parts.text() + tight));
}

TEST_CASE("wrapping blocks in a subsystem changes nothing") {
  Random random(GENERATE(range(100, 125)));
  const Parts flat = signal_diagram(random, true);
  Parts inner = flat;
  inner.blocks.erase(inner.blocks.begin());
  Parts outer{{flat.blocks[0], "all: {type: wrapped}"}, {"- b0 -> all"}};
  for (std::size_t i = 1; i <= flat.outputs.size(); ++i) {
    outer.outputs.push_back(fmt::format("y{0}: {{from: all.y{0}}}", i));
  }
  require_same(
      columns_of(signal_types + flat.text() + tight),
      columns_of(signal_types + "  wrapped:\n    inputs: {b0: {}}\n" + inner.text("    ") + outer.text() + tight));
}

TEST_CASE("Jacobians match differences") {
  Random random(GENERATE(range(200, 225)));
  const std::string functions =
      "variables: {f: {initial: 0.3}, g: {initial: 0.6}}\nequations:\n"
      "  - der(f) = asin(f*g)*acos(f)/tan(g) + atan2(f, g) + sinh(f)*cosh(g) + erf(f) + f^g + sqrt(f + g)\n"
      "  - der(g) = abs(f - g) + min(f, g)*max(f, g^2) + lookup([0, 1], [2, 5], f) + signed_sqrt(f - g, 0.1)\n";
  const auto system =
      compile(flatten(diagram_of(signal_types + signal_diagram(random, true).text() + functions), {}));
  Evaluator evaluator(system, {}, 1, 1e-6);
  find_start(evaluator, {0, 1});
  for (double& value : evaluator.unknowns()) value = random.between(0.1, 0.9);
  const std::size_t size = system->size();
  std::vector<double> slopes(system->sparsity.rows.size());
  REQUIRE(evaluator.evaluate(system->jacobian, slopes));

  for (std::size_t column = 0; column < size; ++column) {
    constexpr double step = 1e-6;
    std::vector<double> exact(size);
    std::vector<double> above(size);
    std::vector<double> below(size);
    for (int at = system->sparsity.starts[column]; at < system->sparsity.starts[column + 1]; ++at) {
      exact[system->sparsity.rows[at]] = slopes[at];
    }
    evaluator.unknowns()[column] += step;
    evaluator.evaluate(system->residuals, above);
    evaluator.unknowns()[column] -= 2 * step;
    evaluator.evaluate(system->residuals, below);
    evaluator.unknowns()[column] += step;
    for (std::size_t row = 0; row < size; ++row) {
      REQUIRE(exact[row] == Approx((above[row] - below[row]) / (2 * step)).margin(1e-7));
    }
  }
}

TEST_CASE("lanes match scalars") {
  Random random(GENERATE(range(300, 312)));
  const std::string method = GENERATE("explicit", "cvode", "ida");
  const std::string measure = "measures: {m: {type: amplitude_ratio, of: y11, against: y1, fundamental: 0.5 Hz}}\n";
  Setup setup{shared_context};
  setup.settings.push_back({"b0.size", {}, {.value = 1}, true});
  setup.set_simulation("method", yaml_scalar(argument_location("method", method)));
  const CompiledModel compiled(diagram_of(signal_types + signal_diagram(random, false).text() + measure + tight),
                               setup);
  REQUIRE(compiled.lanes() == lane_count);
  std::vector<std::vector<double>> values(lane_count - 3);
  for (std::vector<double>& each : values) each = {random.between(0.1, 3)};
  const std::vector<Outcome> together = compiled.run_together(values);
  if (together[0].failure) FAIL(method << ": " << together[0].failure->message);
  for (std::size_t i = 0; i < values.size(); ++i) {
    REQUIRE(together[i].readings[0].value == Approx(compiled.run(values[i]).readings[0].value).epsilon(1e-6));
  }
}

TEST_CASE("every operation gives the same in lanes as alone, at awkward values too") {
  const double infinity = std::numeric_limits<double>::infinity();
  const std::vector<double> values{0,   1,   -1,   0.5, -2.75,    1e-310,    1e305,
                                   650, 800, -800, 1e7, infinity, -infinity, not_a_number};
  alignas(register_alignment) std::array<double, 4 * lane_count> registers{};
  for (auto op = Op::negate; op <= Op::subtract_product; op = static_cast<Op>(static_cast<int>(op) + 1)) {
    for (const double a : values) {
      for (const double b : values) {
        std::fill_n(registers.begin(), lane_count, a);
        std::fill_n(registers.begin() + lane_count, lane_count, b);
        const Instruction instruction{op, 0, Sharing::none, 3, 0, 1, 2};
        execute_lanes({&instruction, 1}, registers.data(), {}, true);
        const double alone = apply(op, a, b, 0);
        const double in_lanes = registers.back();
        if (in_lanes == alone || (std::isnan(in_lanes) && std::isnan(alone)) ||
            std::abs(in_lanes / alone - 1) < 1e-12) {
          continue;
        }
        FAIL(fmt::format("{}({}, {}) is {}, not {}", spelling(op), a, b, in_lanes, alone));
      }
    }
  }
}

TEST_CASE("a closed pneumatic network keeps its mass, and levels out") {
  Random random(GENERATE(range(400, 420)));
  constexpr int count = 6;
  Parts parts;
  std::vector<double> lengths;
  for (int i = 0; i < count; ++i) {
    parts.blocks.push_back(fmt::format("v{}: {{type: hose_volume, diameter: 2 mm, length: {} m, initial: {} kPa}}",
                                       i, lengths.emplace_back(random.between(0.01, 2)), random.between(-30, 60)));
    parts.outputs.push_back(fmt::format("p{0}: {{from: v{0}}}", i));
  }
  for (int i = 1; i < count + 3; ++i) {
    // Two restrictions in a row have a node without volume between them.
    parts.blocks.push_back(fmt::format("c{}: {{type: capillary, length: {} mm}}", i, random.between(2, 30)));
    parts.blocks.push_back(fmt::format("o{}: {{type: orifice, diameter: {} mm}}", i, random.between(0.1, 1)));
    const int from = i < count ? i : random.below(count);
    parts.wires.push_back(fmt::format("- v{} -- c{} -- o{} -- v{}", from, i, i, random.below(std::min(i, count))));
  }
  Columns columns = columns_of(parts.text() + "simulation: {stop: 100, interval: 0.1}");
  const auto mean_pressure = [&](std::size_t row) {
    double sum = 0;
    for (int i = 0; i < count; ++i) sum += lengths[i] * columns[fmt::format("p{}", i)][row];
    return sum / std::accumulate(lengths.begin(), lengths.end(), 0.0);
  };
  for (std::size_t row = 0; row < columns["t"].size(); row += 7) {
    REQUIRE(mean_pressure(row) == Approx(mean_pressure(0)).margin(1e-4).epsilon(0));
  }
  CHECK(columns["p0"].back() == Approx(mean_pressure(0)).margin(0.01).epsilon(0));
}

TEST_CASE("linear networks match the matrix exponential") {
  const int seed = GENERATE(range(500, 512));
  const std::string method = GENERATE("auto", "cvode", "ida");
  Random random(seed);
  const int nodes = seed % 2 == 0 ? 5 : 24;  // the larger are solved as sparse
  constexpr int coils = 2;
  Parts parts{{"g: {type: ground}"}};
  Matrix a(nodes + coils, std::vector<double>(nodes + coils));
  std::vector<double> start(nodes + coils);
  std::vector<double> capacitances;
  for (int i = 0; i < nodes; ++i) {
    // Each capacitor is two side by side, which raises the index.
    const double half = capacitances.emplace_back(std::pow(10, random.between(-3, 0))) / 2;
    parts.blocks.push_back(fmt::format("c{}: {{type: capacitor, capacitance: {} F, initial: {} V}}", i, half,
                                       start[i] = random.between(-1, 1)));
    parts.blocks.push_back(fmt::format("d{}: {{type: capacitor, capacitance: {} F}}", i, half));
    parts.wires.insert(parts.wires.end(), {fmt::format("- c{0}.a -- d{0} -- g", i), fmt::format("- c{} -- g", i)});
    parts.outputs.push_back(fmt::format("v{0}: {{from: c{0}.a.v}}", i));
  }
  for (int k = 0; k < 2 * nodes; ++k) {
    const int i = k % nodes;
    const int j = (i + 1 + random.below(nodes - 1)) % nodes;
    const double size = random.between(0.5, 5);
    if (k < coils) {
      parts.blocks.push_back(fmt::format("e{}: {{type: inductor, inductance: {} H}}", k, size));
      a[nodes + k][i] = 1 / size;
      a[nodes + k][j] = -1 / size;
      a[i][nodes + k] = -1 / capacitances[i];
      a[j][nodes + k] = 1 / capacitances[j];
      parts.wires.push_back(fmt::format("- c{}.a -- e{} -- c{}", i, k, j));
      continue;
    }
    // Each resistor is two in a row, which makes a loop.
    parts.blocks.push_back(fmt::format("e{}: {{type: resistor, resistance: {} ohm, count: 2}}", k, size / 2));
    parts.wires.push_back(fmt::format("- c{0}.a -- e{1}(1) -- e{1}(2) -- c{2}", i, k, j));
    for (const auto& [from, to] : {std::pair{i, j}, {j, i}}) {
      a[from][from] -= 1 / (size * capacitances[from]);
      a[from][to] += 1 / (size * capacitances[from]);
    }
  }
  Columns columns =
      columns_of(parts.text() + "simulation: {stop: 1, interval: 1, rtol: 1e-8, method: " + method + "}");
  const Matrix passage = exponential(a);
  for (int i = 0; i < nodes; ++i) {
    const double expected = std::inner_product(start.begin(), start.end(), passage[i].begin(), 0.0);
    REQUIRE(columns[fmt::format("v{}", i)].back() == Approx(expected).margin(1e-7).epsilon(0));
  }
}
