// NLopt's searches, over the unit cube.
#pragma once

#include <functional>
#include <vector>

namespace sensim {

/// A point's cost, and for each limit how far it is over, on a scale of about one.
struct Merit {
  double cost;
  std::vector<double> excesses;

  double worst_excess() const;
  /// The cost, made dearer by the excesses.
  double penalised() const;
};

using Judge = std::function<Merit(const std::vector<double>& point)>;

/// DIRECT on the penalised cost. Returns its best point.
std::vector<double> search_globally(const Judge& judge, std::size_t dimensions, int runs);

/// COBYLA, with first steps of `reach`. False if it used up its runs before it converged.
bool search_locally(const Judge& judge, std::vector<double> start, double reach, int runs);

}  // namespace sensim
