// A simulation that is advanced, read and set by its caller.
#include <cmath>
#include <sensim/sensim.hpp>

#include "testing.hpp"

using namespace sensim::testing;
using sensim::InputError;
using sensim::Model;
using sensim::Simulation;

namespace {

Model stepped_lag(const std::string& more = "") {
  return Model::parse(R"(
parameters: {tau: {value: 1 s, min: 1 ms}, k: 1, n: 2}
inputs: {u: {unit: V, default: 1 V}}
variables: {x: {unit: mV}, ticks: {}}
equations: [tau*der(x) = k*u - x]
outputs: {y: {from: x, unit: V}}
simulation: {stop: 4 s, rtol: 1e-9}
)" + (more.empty() ? "events: [{every: 1 s, offset: 1 s, then: ticks = pre(ticks) + 1}]" : more));
}

}  // namespace

TEST_CASE("a stepped run follows its closed form through changes of an input, a parameter and a state") {
  const std::string method = GENERATE("auto", "explicit", "cvode", "ida", "radau");
  Simulation run = stepped_lag().simulation("method", method).log("der(x)").start({"tau"});
  CHECK(run.t() == 0);
  run.advance_to(1);
  const double first = 1 - std::exp(-1.0);
  CHECK(run["y"] == Approx(first).epsilon(1e-7));
  CHECK(run["ticks"] == 1);

  run.set("u", 3000, "mV");
  run.set("tau", "500 ms");
  CHECK(run["der(x)"] == Approx(2 * (3 - first)).epsilon(1e-7));
  run.advance_to(1.5);
  CHECK(run["x"] == Approx(1000 * (3 - (3 - first) * std::exp(-1.0))).epsilon(1e-7));
  CHECK(run.unit("x") == "mV");

  run.set("x", "-1 V");
  run.set("ticks", 10);
  CHECK_FALSE(run.finished());
  run.advance_to(4);
  CHECK(run["y"] == Approx(3 - 4 * std::exp(-5.0)).epsilon(1e-7));
  CHECK(run["ticks"] == 13);
  CHECK(run.finished());
}

TEST_CASE("many small steps give the whole run's values, on a shipped sensor and after a cycle has settled") {
  for (const Model& model : {Model::load("pneumatic_sensor").simulation("rtol", "1e-9"),
                             stepped_lag("events: [{every: 1 s, then: ticks = 1}]")
                                 .set("u", "1 V*sin(2*pi*t)")
                                 .simulation("period", "1 s")}) {
    const sensim::Result whole = model.run();
    const sensim::Result::Output& output = whole.outputs.back();
    Simulation run = model.start();
    for (std::size_t row = 0; row < whole.t.size(); row += 7) {
      run.advance_to(whole.t[row]);
      REQUIRE(run[output.name] == Approx(output.values[row]).margin(1e-6).epsilon(1e-6));
    }
  }
}

TEST_CASE("a change is an event: it fires conditions, passes through a delay, and may stop the run") {
  Simulation run = Model::parse(R"(
inputs: {u: {default: 0}}
variables: {seen: {}}
blocks: {late: {type: delay, time: 1 s, u: u}}
events: [{when: u > 1, then: seen = t}, {when: late > 3, then: stop}]
outputs: {y: {from: late}}
simulation: {stop: 10 s}
)")
                       .start();
  run.advance_to(0.5);
  run.set("u", 2);
  CHECK(run["seen"] == 0.5);
  run.advance_to(1.49);
  CHECK(run["y"] == 0);
  run.advance_to(1.51);
  CHECK(run["y"] == 2);
  run.set("u", 4);
  run.advance_to(9);
  CHECK(run.t() == Approx(2.51));
  CHECK(run.finished());
  CHECK_THAT(message_of<InputError>([&] { run.set("u", 0); }), has("stopped the run"));
}

TEST_CASE("what cannot be set or reached is refused, and the run goes on unchanged") {
  Simulation run =
      stepped_lag("events: [{every: 1 s, then: ticks = 1}]\nchecks: [{require: k < 5, error: too much gain}]")
          .start({"tau", "k"});
  run.advance_to(1);
  const auto refusal = [&](const std::string& name, const std::string& value) {
    return message_of<InputError>([&] { run.set(name, value); });
  };
  CHECK_THAT(refusal("n", "3"), has("\"tunable\""));
  CHECK_THAT(refusal("tau", "0 s"), has("at least 0.001 s"));
  CHECK_THAT(refusal("u", "1 kPa"), has("V is wanted"));
  CHECK_THAT(refusal("k", "6"), has("too much gain"));
  CHECK_THAT(message_of<InputError>([&] { run.advance_to(0.5); }), has("in the past"));
  CHECK_THAT(message_of<InputError>([&] { run.advance_to(5); }), has("outside the run"));
  CHECK_THAT(message_of<InputError>([&] { run["tick"]; }), has("Did you mean 'ticks'?"));
  run.advance_to(2);
  CHECK(run["y"] == Approx(1 - std::exp(-2.0)).epsilon(1e-7));
  CHECK_THAT(message_of<InputError>([] { stepped_lag("events: [{every: tau, then: ticks = 1}]").start({"tau"}); }),
             has("this clock depends on a tunable"));
}

TEST_CASE("a change of an input whose derivative is needed is an impulse") {
  Simulation run = Model::parse(
                       "inputs: {u: {default: 0}}\nvariables: {x: {}, v: {}}\n"
                       "equations: [v = u, der(x) = 3*der(v) - x]\nsimulation: {stop: 2}")
                       .start();
  run.advance_to(1);
  run.set("u", 1);
  CHECK(run["x"] == Approx(3));
}

TEST_CASE("a change that would be an impulse without a limit fails, and so does every call after a failure") {
  Simulation run = Model::parse(
                       "inputs: {u: {default: 0}}\nvariables: {x: {}, v: {}}\n"
                       "equations: [v = u, der(x) = der(v)^2 - x]\nsimulation: {stop: 2}")
                       .start();
  run.advance_to(1);
  CHECK_THAT(message_of<sensim::RunError>([&] { run.set("u", 1); }), has("impulse"));
  CHECK_THAT(message_of<sensim::RunError>([&] { run.advance_to(2); }), has("impulse"));
}
