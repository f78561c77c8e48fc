#include "diagram_testing.hpp"

using namespace sensim::testing;

namespace {

class InFolder {
 public:
  InFolder() { std::filesystem::current_path(scratch.path("")); }
  InFolder(const InFolder&) = delete;
  InFolder& operator=(const InFolder&) = delete;
  ~InFolder() {
    std::error_code ignored;
    std::filesystem::current_path(earlier_, ignored);
  }

  Scratch scratch;

 private:
  std::filesystem::path earlier_ = std::filesystem::current_path();
};

}  // namespace

TEST_CASE("a shipped diagram is found by its name, unless the user has one of that name") {
  const InFolder folder;
  CHECK(program({"run", "pneumatic_sensor"}).out ==
        program({"run", source_path("diagrams/pneumatic_sensor.yaml")}).out);
  CHECK_THAT(program({"run", "pneumatic_sensr"}).errors, has("Did you mean 'pneumatic_sensor'?"));
  CHECK_THAT(program({"run", "pneumatic_sensor.yaml"}).errors, has("write just 'pneumatic_sensor'"));
  folder.scratch.write("pneumatic_sensor.yaml", "outputs: {mine: {from: 7}}\nsimulation: {stop: 1}");
  CHECK_THAT(program({"run", "pneumatic_sensor"}).out, has("mine = 7"));
}

TEST_CASE("a shipped diagram is copied out with its imports, and never over the user's changes") {
  const InFolder folder;
  CHECK_THAT(program({"diagrams"}).out, has("pulse_oximeter"));
  REQUIRE(program({"diagrams", "pulse_oximeter", "-o", "new/mine.yaml"}).status == 0);
  CHECK(contents_of("new/mine.yaml") == contents_of(source_path("diagrams/pulse_oximeter.yaml")));
  CHECK(program({"check", "new/mine.yaml"}).status == 0);
  folder.scratch.write("new/parts/emitter.yaml", "changed");
  CHECK(program({"diagrams", "oximeter_tester", "-o", "new"}).status == 2);
  CHECK(contents_of("new/parts/emitter.yaml") == "changed");
  CHECK_FALSE(std::filesystem::exists("new/oximeter_tester.yaml"));
}

TEST_CASE("a shipped diagram can be imported as a subsystem") {
  const Columns inside = columns_of(
      "import: pneumatic_sensor\nblocks: {s: {type: pneumatic_sensor, d3: 2.5 mm}}\n"
      "outputs: {p: {from: s.p2, unit: kPa}}\nsimulation: {stop: 1 s}");
  const Ran alone = tabled({"run", "pneumatic_sensor", "--set", "d3=2.5mm"});
  CHECK(inside.at("p").back() == Approx(numbers_of(alone.out).back()[2]).epsilon(1e-5));
}
