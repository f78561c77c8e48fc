#include <cmath>
#include <future>
#include <locale>
#include <sensim/sensim.hpp>
#include <sstream>

#include "testing.hpp"

using namespace sensim::testing;
using sensim::Model;

namespace {

Model lag() {
  return Model::parse(R"(
parameters: {tau: 1 s}
inputs: {u: {unit: V, default: 1 V}}
variables: {x: {unit: V}}
equations: [tau*der(x) = u - x]
outputs: {y: {from: x, unit: mV}}
simulation: {stop: 2 s, rtol: 1e-9}
measures: {last: {type: final, of: y, max: 0.9 V}}
)");
}

}  // namespace

TEST_CASE("the library runs a model, and a copy has settings of its own") {
  const Model slow = lag();
  Model fast = slow;
  fast.set("tau", "9 s").set("tau", 500, "ms").simulation("stop", "9 s").simulation("stop", "3 s").log("u");
  auto elsewhere = std::async(std::launch::async, [&] { return fast.run(); });
  const sensim::Result result = slow.run();
  CHECK(result["y"].back() == Approx(1000 * (1 - std::exp(-2))));
  CHECK(result.measure("last").passed == true);
  const sensim::Result other = elsewhere.get();
  CHECK(other.measure("last").value == Approx(1000 * (1 - std::exp(-6))));
  CHECK(other["u"].size() == other.t.size());
}

TEST_CASE("the library takes samples as an input, in place of earlier ones") {
  const sensim::Result result = lag().input("u", {0, 1}, {5, 5}, "V").input("u", {0, 3}, {0, 3000}, "mV").run();
  CHECK(result.t.back() == 3);
  CHECK(result["y"].back() == Approx(1000 * (2 + std::exp(-3))));
}

TEST_CASE("the library throws what the program prints") {
  using sensim::InputError;
  CHECK_THAT(message_of<InputError>([] { lag().set("tua", "1 s").run(); }), has("Did you mean 'tau'?"));
  CHECK_THAT(message_of<InputError>([] { lag().run().measure("lsat"); }), has("Did you mean 'last'?"));
  CHECK_THAT(message_of<InputError>([] { Model::parse("blocks: [", "mine"); }), has("mine:1:"));
  CHECK_THROWS_AS(lag().set("u", "1 V * sqrt(1 - t/1 s)").run(), sensim::RunError);
}

TEST_CASE("the library's results do not depend on the program's locale") {
  if (!std::filesystem::exists("/usr/share/i18n/locales/pl_PL")) {
    std::cout << "SKIPPED: it needs the package locales\n";
    return;
  }
  const Scratch scratch;
  // NOLINTNEXTLINE(bugprone-command-processor)
  REQUIRE(std::system(("localedef -i pl_PL -f UTF-8 " + scratch.path("pl_PL.UTF-8")).c_str()) == 0);
  setenv("LOCPATH", scratch.path("").c_str(), 1);
  const std::string recording = scratch.write("u.csv", "t [ms],u [mV]\n0,1250.5\n2000.5,1250.5\n");
  const auto outcome = [&] {
    const sensim::Result result =
        lag().set("tau", 1234.5, "ms").simulation("interval", "0.25 s").input("u", recording).run();
    return std::tuple(result.t, result["y"], result.measure("last").text,
                      message_of<sensim::InputError>([] { lag().set("u", 1234.5).run(); }));
  };
  const auto expected = outcome();
  CHECK(std::get<1>(expected).back() == Approx(1250.5 * (1 - std::exp(-2.0005 / 1.2345))));

  const std::unique_ptr<const std::locale, void (*)(const std::locale*)> restored(
      &std::locale::classic(), [](const std::locale* classic) { std::locale::global(*classic); });
  std::locale::global(std::locale("pl_PL.UTF-8"));
  unsetenv("LOCPATH");
  REQUIRE((std::ostringstream() << 0.5).str() == "0,5");
  CHECK(outcome() == expected);
}

TEST_CASE("the library performs any command, with the model's settings") {
  const sensim::Answer rows = lag().set("u", "2 V").log("u").perform("sweep", {{"vary", "tau=0.5s,1s"}});
  CHECK(rows.table["last"].values.at(0) == Approx(2000 * (1 - std::exp(-4))));
  CHECK(rows.table["pass"].words == std::vector<std::string>{"false", "false"});
  CHECK(rows.stats.at("runs") == 2);
  CHECK_FALSE(rows.passed);
  const sensim::Answer response = lag().perform("bode", {{"from", "u"}, {"to", "y"}});
  CHECK(response.measure("bandwidth").value == Approx(0.5 / M_PI));
  CHECK(response.details.at("poles")["real"].values.at(0) == Approx(-1));
  CHECK(lag()
            .perform("optimize", {{"free", "{tau: {min: 0.1 s, max: 5 s}}"}, {"maximize", "last"}})
            .parameter("tau")
            .value == Approx(2 / std::log(10)).epsilon(1e-3));
  CHECK_THAT(lag().perform("draw").text, has("<svg"));
  CHECK_THAT(sensim::perform("blocks", {{"type", "gain"}}).text, has("gain"));
  CHECK_THAT(message_of<sensim::InputError>([] {
               lag().perform("sweep", {{"very", "tau=1s"}});
             }),
             has("Did you mean 'vary'?"));
  CHECK_THAT(message_of<sensim::InputError>([] { lag().perform("fit"); }),
             has("the option \"free\"") && !has("--"));
}

TEST_CASE("a failed run has its rows in the error") {
  try {
    lag().set("u", "1 V * sqrt(1 - t/1 s)").perform("run");
    FAIL("nothing was thrown");
  } catch (const sensim::IncompleteError& error) {
    CHECK(error.answer().table["t"].values.back() == Approx(1).margin(0.01));
  }
}

TEST_CASE("requests run side by side, and each has its own interruption and its own inputs") {
  const Scratch scratch;
  const std::string recording = scratch.write("u.csv", "t [s],u [V]\n0,1\n2,1\n");
  std::atomic<bool> is_running = false;
  std::atomic<bool> interrupt = false;
  auto endless = std::async(std::launch::async, [&] {
    lag().perform("sweep", {{"vary", "tau=1s..2s:5000000"}, {"inputs", "u=" + recording}},
                  {[&](std::size_t, std::size_t) { is_running = true; }, &interrupt});
  });
  while (!is_running) REQUIRE(endless.wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout);
  // The file is an input of the sweep alone.
  lag().perform("run", {{"path", recording}});
  interrupt = true;
  CHECK(lag().run()["y"].back() == Approx(1000 * (1 - std::exp(-2))));
  CHECK_THROWS_AS(endless.get(), sensim::Interrupted);
  CHECK_THAT(message_of<sensim::InputError>([&] {
               lag().input("u", recording).perform("run", {{"path", recording}});
             }),
             has("is an input"));
}
