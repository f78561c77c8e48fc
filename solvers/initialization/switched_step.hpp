// A backward Euler step in which switches are unknowns too. Where both sides of a switch drive the model back to
// it, as in a loop with a quantiser, the switch takes a value between its two, and the rates are blended in that
// proportion (Filippov).
#pragma once

#include "solvers/linear/iteration_matrix.hpp"

namespace sensim {

/// A switch whose argument lies on its threshold. It is at `low` + 1 for `share` of the time, and else at `low`.
struct Edge {
  int owner;  ///< the index of the switch
  double low;
  double share;

  /// Whether the switch takes both values, and does not merely touch its threshold.
  bool slides() const { return share > 0 && share < 1; }
};

/// Serves one lane. Comparisons and roundings become unknowns when a step first flips them.
class SwitchedStep {
 public:
  SwitchedStep(Evaluator& evaluator, IterationMatrix& matrix) : evaluator_(evaluator), matrix_(matrix) {}

  /// Takes a step of `step` seconds with time held still. Each state is solved to `tolerance` times its value or
  /// its entry in `sizes`. On failure it returns false and leaves the evaluator as it was.
  bool take(double step, double tolerance, std::span<const double> sizes);
  /// The blended rates at the end of the last step.
  const std::vector<double>& rates() const { return rates_; }
  /// The switches that the last step left on their thresholds.
  std::vector<Edge> edges() const;

 private:
  // The graph of a switch is a staircase. On a tread its value is fixed, and on a riser its argument is.
  struct Stair {
    int owner;
    std::size_t indicator;
    bool is_relation;
    double value;
    bool on_riser = false;
    double level = 0;  // the value on this tread, or at the top of this riser

    double threshold(double upper_value) const;
  };
  using Columns = std::vector<std::vector<double>>;

  bool solve(double step, double tolerance, std::span<const double> sizes);
  bool admit_flipped(bool& admitted);
  bool evaluate(std::vector<double>& rates, std::vector<double>& arguments);
  bool response_of_arguments(const std::vector<double>& move, const std::vector<double>& base,
                             std::vector<double>& change);
  bool climb(std::vector<double> arguments, const Columns& slopes);
  bool start_from_smooth_solution(std::vector<double>& arguments, const Columns& slopes);

  Evaluator& evaluator_;
  IterationMatrix& matrix_;
  std::vector<Stair> stairs_;
  std::vector<double> rates_;
};

}  // namespace sensim
