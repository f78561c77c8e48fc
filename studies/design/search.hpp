// Derivative-free minimisation over the unit cube, by NLopt. An exception from the objective ends the search and is
// passed on.
#pragma once

#include <functional>
#include <vector>

namespace sensim {

/// A point's cost, and its violation of each constraint, which is positive if violated. Both are scaled to about
/// one.
struct Merit {
  double cost;
  std::vector<double> violations;

  double worst_violation() const;
  /// The cost plus a penalty for the worst violation.
  double penalised() const;
};

using Objective = std::function<Merit(const std::vector<double>& point)>;

/// Runs DIRECT on the penalised cost, with about `runs` evaluations at most. Returns its best point.
std::vector<double> search_globally(const Objective& objective, std::size_t dimensions, int runs);

/// Runs COBYLA from `start`. Returns false if it used up its `runs` evaluations before it converged. The caller
/// learns the best point from the calls of its objective.
bool search_locally(const Objective& objective, std::vector<double> start, double initial_step, int runs);

}  // namespace sensim
