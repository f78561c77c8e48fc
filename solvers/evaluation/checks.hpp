// Evaluates the `checks` of a model. Each gives its warning at most once in each lane.
#pragma once

#include <cstdint>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

class Checks {
 public:
  explicit Checks(Evaluator& evaluator);

  enum class Scope : std::uint8_t {
    parameters,   ///< the checks that are constant during a run; an error throws `InputError`
    errors_only,  ///< the checks that vary, without their warnings; an error throws `RunError`
    run,          ///< the checks that vary; a warning says when it first arose
    rest,         ///< like `run`, but for a steady state, so a warning names no time
  };
  /// Evaluates the checks of `scope` at the evaluator's present values, and appends to each lane's warnings.
  void check(Scope scope, std::vector<std::vector<Diagnostic>>& warnings);

  /// Whether every varying check holds or has already warned. Assumes that the checks have just been evaluated.
  bool all_hold() const;

 private:
  void mark_warned(std::size_t check, int lane);

  Evaluator& evaluator_;
  std::vector<double> warned_;         // 1 or 0, by check and lane
  std::vector<std::size_t> changing_;  // the indices of the checks that vary during a run
};

}  // namespace sensim
