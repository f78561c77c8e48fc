#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const std::string monitor = source_path("diagrams/cuff_monitor.yaml");

// In mL and mmHg, for the arm at 120/80. The cuff swings about `cuff` by the amplitude that is sought.
double closed_form_amplitude(double cuff) {
  const auto volume = [](double p) { return 0.8 * (p < 0 ? std::exp(p / 11) : 3 - 2 * std::exp(-p / 22)); };
  const double compliance = 4 / (1 + cuff / 20) + (107.07 + 80 * std::log(1 + cuff / 20)) / (760 + cuff);
  double amplitude = 0;
  for (int i = 0; i < 20; ++i) {
    amplitude = (volume(120 - cuff - amplitude / 2) - volume(80 - cuff + amplitude / 2)) / compliance;
  }
  return amplitude;
}

}  // namespace

TEST_CASE("the cuff's envelope is the artery's swing in volume over the cuff's compliance") {
  const Scratch folder;
  REQUIRE(program({"run", monitor, "-o", folder.path("run.csv")}).status == 0);
  REQUIRE(program({"measure", "oscillometry", "of=" + folder.path("run.csv") + ":pressure", "-o",
                   folder.path("beats.csv")})
              .status == 0);
  const auto rows = cells_of(folder.path("beats.csv"));
  REQUIRE(rows.size() > 50);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    CHECK(std::stod(rows[i][3]) ==
          Approx(closed_form_amplitude(std::stod(rows[i][1]))).margin(0.05 * closed_form_amplitude(97)));
  }
}

TEST_CASE("the cuff monitor reads a recorded arterial wave") {
  const auto recording = recording_path("cuff/with_abp/BP_data_250Hz.mat");
  if (!recording) return;
  const Ran ran =
      program({"run", monitor, "--input", "artery=" + *recording + ":2,rate=250Hz,unit=mmHg", "--json"});
  REQUIRE(ran.status == 0);
  // The means of its beats, by SciPy, and their deviations.
  CHECK(number_in(ran.out, "value", "reading.systolic") == Approx(132.6).margin(3.2));
  CHECK(number_in(ran.out, "value", "reading.diastolic") == Approx(77.8).margin(1.9));
}

TEST_CASE("a ratio of one or more is refused") {
  const Ran ran = program({"run", monitor, "--set", "systolic_ratio=55"});
  CHECK(ran.status == 2);
  CHECK_THAT(ran.errors, has("'systolic_ratio' must be below one"));
}
