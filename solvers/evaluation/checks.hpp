// The `checks` of a model, each of which warns once.
#pragma once

#include <cstdint>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

class Checks {
 public:
  explicit Checks(Evaluator& evaluator);

  enum class Scope : std::uint8_t {
    parameters,   ///< those that do not change; an error is an `InputError`
    errors_only,  ///< of those that do
    run,
    rest,  ///< as in a run, but with no time to tell
  };
  /// Adds to the warnings of each lane.
  void check(Scope scope, std::vector<std::vector<Diagnostic>>& warnings);

  /// Whether `check` would have nothing new to say, given that their program has just run.
  bool all_hold() const;

 private:
  void mark_warned(std::size_t check, int lane);

  Evaluator& evaluator_;
  std::vector<double> warned_;  // 1 or 0, by check and lane
  std::vector<std::size_t> changing_;
};

}  // namespace sensim
