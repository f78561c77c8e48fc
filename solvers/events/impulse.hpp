// Carries the states through an impulse, as when a step or an ideal switch shares charge or gas between storages.
#pragma once

#include "core/compiler/variants.hpp"
#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

/// The result is the limit of an ever quicker change. The constraints are moved from where the old values satisfy
/// them to where they now are, while time stands still, and the model's own equations say what flows meanwhile.
class Impulse {
 public:
  /// `span` is the length of the run in seconds.
  Impulse(const Evaluator& evaluator, double rtol, double span);

  enum class Outcome : std::uint8_t {
    carried,
    blocked,     ///< its flow flips an ideal switch, whose held value has been changed
    impossible,  ///< it has no finite limit, as when a position would jump or a flow is squared
  };
  /// `before` has the value of each variable before the instant. The evaluator must have the system for which this
  /// object was made, or that with other modes, and the new switches and discrete variables.
  Outcome carry(Evaluator& evaluator, std::vector<double> before);

 private:
  using States = std::vector<double>;

  bool set_place(double progress, double speed);
  bool slope(double progress, const States& states, States& into);
  bool integrate(int steps, States& states);
  bool moves_a_position(const std::vector<double>& before);

  Homotopy homotopy_;
  Evaluator trial_;
  double rtol_;
  double speed_;  // in 1/s: that at which the constraints are moved, which is far above any in the run
  std::vector<double> tunables_;
  std::vector<double> offsets_;
  std::vector<double> noise_;  // the rounding error of each state's change
  bool has_limit_ = true;
};

}  // namespace sensim
