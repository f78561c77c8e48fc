// usage: solving_only DIAGRAM
// Reads tolerances from standard input, and for each times the runs of the compiled diagram.
#include <iostream>

#include "answer.hpp"
#include "studies/model/compiled_model.hpp"

int main(int count, char** given) try {
  using namespace sensim;
  if (count != 2) return 2;
  for (std::string rtol; std::cin >> rtol;) {
    Context context;
    Setup setup{context};
    setup.set_simulation("rtol", yaml_scalar(argument_location("rtol", rtol)));
    const CompiledModel compiled(open_diagram(given[1], context), setup);
    const auto work = [&] {
      std::vector<double> end(compiled.outputs().size(), std::numeric_limits<double>::quiet_NaN());
      compiled.run({std::vector{compiled.settings().stop},
                    [&](double /*time*/, std::span<const double> row) { end.assign(row.begin(), row.end()); }});
      return end;
    };
    print_timed(work, 0.03);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
