// The quick ways to run a tape give what the plain one gives.
#include <fmt/core.h>

#include <random>

#include "core/compiler/instruction_scheduling.hpp"
#include "core/compiler/system.hpp"
#include "core/machine/native_program.hpp"
#include "diagram_testing.hpp"
#include "solvers/ensemble/ensemble_integrator.hpp"
#include "solvers/evaluation/registers.hpp"
#include "studies/sweep/sweep.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

bool same(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

Sweep sweep_of(const std::string& text, const std::string& path, const std::string& values) {
  return {diagram_of(text),
          {shared_context},
          {parse_axis(yaml_scalar(argument_location("", path)), yaml_scalar(argument_location("", values)))}};
}

// The last value of `x` in each run, which must be what `exact` gives for its parameter.
template <class Exact>
void check_runs(const Sweep& sweep, double tolerance, const Exact& exact) {
  sweep.run(sweep.plan(), {}, [&](const SweepRow& row) {
    CAPTURE(row.point[0]);
    CHECK(row.outcome.readings[0].value == Approx(exact(row.point[0])).epsilon(tolerance).margin(1e-12));
  });
}

bool runs_apart(const Sweep& sweep) {
  const CompiledModel& compiled = sweep.compiled();
  std::vector<std::vector<double>> values;
  for (const double value : sweep.axes()[0].values) values.push_back({value});
  RunLog log;
  return suits_ensemble(compiled.system(), compiled.settings()) &&
         simulate_ensemble(compiled.shared_system(), compiled.settings(), interleaved(values, lane_count), {}, {},
                           log);
}

const std::string last_x = "\nmeasures: {last: {type: final, of: x}}";

}  // namespace

TEST_CASE("machine code gives the interpreter's digits on random programs, at awkward values too") {
  const int lanes = GENERATE(1, lane_count);
  std::mt19937 random(GENERATE(range(0U, 30U)));
  const auto below = [&](std::size_t count) { return static_cast<Slot>(random() % count); };
  constexpr std::array awkward{0.0, 1.0, -1.0, HUGE_VAL, not_a_number};
  constexpr Slot inputs = 40;  // more than the processor has registers
  constexpr Slot slots = 200;
  Program program;
  for (Slot slot = inputs; slot < slots; ++slot) {
    const auto op =
        static_cast<Op>(below(12) == 0 ? static_cast<Slot>(Op::negate) + below(5)
                                       : static_cast<Slot>(Op::abs) +
                                             below(static_cast<int>(Op::multiply_add) - static_cast<int>(Op::abs)));
    program.code.push_back({op, 0, Sharing::none, slot, below(slot), below(slot), below(slot)});
    if (below(4) == 0) program.results.push_back(slot);
  }
  schedule_instructions(program, slots);
  Registers plain{lanes};
  plain.values.resize(std::size_t{slots} * lanes);
  for (double& value : plain.values) {
    value = below(12) == 0 ? awkward[below(awkward.size())] : (below(2000) - 500.0) / 333;
  }
  const Registers start = plain;
  plain.run(program.code);

  Registers quick = start;
  for (std::size_t run = 0; run < 2 * NativeProgram::warm_up / program.code.size(); ++run) {
    quick = start;
    program.native->run(program, quick.values.data(), lanes, {}, true);
  }
  for (const Slot slot : program.results) CHECK(std::ranges::equal(quick.range(slot), plain.range(slot), same));
}

TEST_CASE("exp, log, sin and cos in lanes are within a few roundings over their whole range") {
  const Op op = GENERATE(Op::exp, Op::log, Op::sin, Op::cos);
  std::mt19937 random(static_cast<unsigned>(op));
  std::uniform_real_distribution<double> share(-1, 1);
  Registers registers{lane_count};
  registers.values.resize(2 * lane_count);
  double worst = 0;
  for (int round = 0; round < 3000; ++round) {
    const double reach = std::array{1e-8, 0.5, 10.0, op == Op::sin || op == Op::cos ? 3e4 : 690}[round % 4];
    for (double& x : registers.range(0)) {
      x = op == Op::log ? std::exp(reach * share(random)) : reach * share(random);
    }
    registers.run(std::array{Instruction{op, 0, Sharing::none, 1, 0, 0, 0}});
    for (int lane = 0; lane < lane_count; ++lane) {
      worst = std::max(worst, std::abs(registers.at(1, lane) / apply(op, registers.at(0, lane), 0, 0) - 1));
    }
  }
  CHECK(worst < 8e-16);
}

TEST_CASE("a Fourier series takes one sine and one cosine, and keeps its value") {
  const std::string text =
      "outputs: {y: {from: sin(3*t) + cos(6*t - 1) + sin(0.5 + 9*t) + cos(3*31*t) + sin(4*t)}}\nsimulation: {stop: "
      "20}";
  const CompiledModel compiled(diagram_of(text), {shared_context});
  CHECK(std::ranges::count_if(compiled.system().outputs.code,
                              [](const Instruction& in) { return in.op == Op::sin || in.op == Op::cos; }) == 3);
  const Columns rows = columns_of(text);
  double worst = 0;
  for (std::size_t i = 0; i < rows.at("t").size(); ++i) {
    const double t = rows.at("t")[i];
    const double exact =
        std::sin(3 * t) + std::cos(6 * t - 1) + std::sin(0.5 + 9 * t) + std::cos(93 * t) + std::sin(4 * t);
    worst = std::max(worst, std::abs(rows.at("y")[i] - exact));
  }
  CHECK(worst < 1e-12);
}

TEST_CASE("lanes with their own steps meet closed forms") {
  const Sweep ringing = sweep_of(
      "parameters: {w: 1}\nvariables: {x: {initial: 1}}\nequations: [der(der(x)) = -w^2*x]\nsimulation: {stop: 1, "
      "rtol: 1e-9}" +
          last_x,
      "w", "1..200:16");
  CHECK(runs_apart(ringing));
  check_runs(ringing, 1e-5, [](double w) { return std::cos(w); });

  // Each has its own narrow peaks, between which nothing happens.
  const Sweep peaks = sweep_of(
      "parameters: {n: 1}\nvariables: {x: {initial: 1}}\nequations: ['der(x) = 1000*max(sin(2*pi*n*t) - 0.99, "
      "0)']\nsimulation: {stop: 1, rtol: 1e-8}" +
          last_x,
      "n", "1..16:16");
  CHECK(runs_apart(peaks));
  check_runs(peaks, 1e-4, [](double) {
    return 1 + 1000 * (std::sqrt(1 - 0.99 * 0.99) - 0.99 * std::acos(0.99)) / std::numbers::pi;
  });
}

TEST_CASE("lanes that turn stiff, wake late or fail are left to the general solvers") {
  const Sweep stiff = sweep_of(
      "parameters: {k: 1}\nvariables: {x: {initial: 0}}\nequations: [der(x) = k*(1 - x)]\nsimulation: {stop: 1}" +
          last_x,
      "k", "1..1e9:16:log");
  CHECK_FALSE(runs_apart(stiff));
  check_runs(stiff, 1e-5, [](double k) { return 1 - std::exp(-k); });

  const Sweep late = sweep_of(
      "parameters: {k: 1}\nvariables: {x: {initial: 0}}\nequations: ['der(x) = 1e-12*max(t^2 - k^2, "
      "0)']\nsimulation: {stop: 1}\nmeasures: {last: {type: final, of: 1e12*x}}",
      "k", "0.1..0.8:16");
  CHECK_FALSE(runs_apart(late));
  check_runs(late, 1e-4, [](double k) { return (1 - k * k * k) / 3 - k * k * (1 - k); });

  const Sweep bursting = sweep_of(
      "parameters: {k: 1}\nvariables: {x: {initial: 1}}\nequations: [der(x) = k*x^2]\nsimulation: {stop: 1}" +
          last_x,
      "k", "0.05..1.55:16");
  CHECK_FALSE(runs_apart(bursting));
  bursting.run(bursting.plan(), {},
               [](const SweepRow& row) { CHECK(row.outcome.failure.has_value() == (row.point[0] > 1)); });
}

TEST_CASE("a finely divided string takes steps that suit its slow wave, and rows between them are right too") {
  const int masses = GENERATE(100, 1000);
  const CompiledModel compiled(diagram_of(fmt::format(R"(
parameters: {{n: {}}}
variables: {{x: {{count: n, initial: sin(pi*index/(n + 1))}}}}
equations:
  - for i in 1..n: der(der(x(i))) = n^2*((if i > 1 then x(i - 1) else 0) - 2*x(i) + (if i < n then x(i + 1) else 0))
outputs: {{y: {{from: x(n/2)}}}}
simulation: {{stop: 10}}
)",
                                                      masses)),
                               {shared_context});
  const double angle = std::numbers::pi / (masses + 1);
  double worst = 0;
  const Outcome outcome = compiled.run({.take = [&](double time, std::span<const double> row) {
    const double exact = std::sin(angle * masses / 2) * std::cos(2 * masses * std::sin(angle / 2) * time);
    worst = std::max(worst, std::abs(row[0] - exact));
  }});
  REQUIRE_FALSE(outcome.failure);
  CHECK(worst < 1e-5);
  // The explicit pair is unstable with fewer than 10 for each mass.
  CHECK(outcome.statistics.steps < 1500);
}

TEST_CASE("no peak passes a dead zone unseen, alone or in lanes") {
  const std::string method = GENERATE("auto", "explicit", "cvode", "ida");
  CAPTURE(method);
  const Sweep sweep = sweep_of(
      "parameters: {d: 1}\nvariables: {x: {initial: 0}}\nequations: ['der(x) = max(0, sin(7*t) - 1 + d)']\n"
      "simulation: {stop: 10, method: " +
          method + "}" + last_x,
      "d", "2e-4..0.1:32:log");
  const auto exact = [](double d) { return 22 * (std::sqrt(d * (2 - d)) - (1 - d) * std::acos(1 - d)) / 7; };
  check_runs(sweep, 2e-3, exact);
  for (const double d : sweep.axes()[0].values) {
    CHECK(sweep.run_singly({d}).readings[0].value == Approx(exact(d)).epsilon(2e-3));
  }
}

TEST_CASE("lanes meet a narrow peak of a table whose argument is a state") {
  const std::string method = GENERATE("auto", "cvode");
  check_runs(sweep_of("parameters: {p: 1, xs: [0, 3.3, 3.31, 3.32, 100], ys: [0, 0, 100, 0, 0]}\nvariables: {x: "
                      "{initial: 1}, z: {}}\n"
                      "equations: [der(z) = p, 'der(x) = lookup(xs, ys, z)']\nsimulation: {stop: 10, method: " +
                          method + "}" + last_x,
                      "p", "0.5..5:16"),
             1e-3, [](double p) { return 1 + 1 / p; });
}
