// How the pneumatic sensor's error grows with the width of its hose.
#include <algorithm>
#include <iostream>
#include <sensim/sensim.hpp>

int main() {
  try {
    sensim::Model model = sensim::Model::load("pneumatic_sensor");
    for (const double width : {2.0, 2.5, 3.0}) {
      const sensim::Result result = model.set("d3", width, "mm").run();
      const sensim::Result::Measure& criterion = result.measure("criterion");
      std::cout << width << " mm: highest reading " << *std::max_element(result["p2"].begin(), result["p2"].end())
                << " kPa, criterion " << criterion.text << (*criterion.passed ? ", passes\n" : ", fails\n");
    }
  } catch (const sensim::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
