#include "operations/operations.hpp"

// An operation NAME is the file NAME.cpp, which defines `Operation NAME_operation()`, and a line here.
// clang-format off
#define SENSIM_OPERATIONS(add) \
  add(run) \
  add(check) \
  add(draw) \
  add(read) \
  add(measure) \
  add(compare) \
  add(fit) \
  add(sweep) \
  add(steady) \
  add(bode) \
  add(map) \
  add(tolerance) \
  add(optimize) \
  add(validate) \
  add(report) \
  add(blocks) \
  add(diagrams) \
  add(schema) \
  add(load) \
  add(sweep_batches) \
  add(sweep_groups) \
  add(sweep_rows)
// clang-format on

namespace sensim::operations {

#define SENSIM_DECLARE(name) Operation name##_operation();
SENSIM_OPERATIONS(SENSIM_DECLARE)

const std::vector<Operation>& all_operations() {
#define SENSIM_MAKE(name) name##_operation(),
  static const std::vector<Operation> all{SENSIM_OPERATIONS(SENSIM_MAKE)};
  return all;
}

}  // namespace sensim::operations
