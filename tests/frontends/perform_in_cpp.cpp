// usage: perform_in_cpp OPERATION DIAGRAM [KEY VALUE]...
// Performs a request through the C++ library, and prints the answer as tab-separated lines for a test to compare.
#include <iomanip>
#include <iostream>
#include <sensim/sensim.hpp>

int main(int count, char** given) try {
  sensim::Options options;
  for (int i = 3; i + 1 < count; i += 2) options.emplace_back(given[i], given[i + 1]);
  const sensim::Answer answer = sensim::Model::load(given[2]).perform(given[1], options);
  std::cout << std::setprecision(17);
  for (const auto& each : answer.measures) std::cout << "measures\t" << each.name << '\t' << each.value << '\n';
  for (const auto& each : answer.parameters) std::cout << "parameters\t" << each.name << '\t' << each.value << '\n';
  for (const auto& [name, value] : answer.stats) std::cout << "stats\t" << name << '\t' << value << '\n';
  for (const auto& column : answer.table.columns) {
    for (const double value : column.values) std::cout << "table\t" << column.name << '\t' << value << '\n';
  }
  for (const std::string& warning : answer.warnings) {
    std::cout << "warning\t" << warning.substr(0, warning.find('\n')) << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
