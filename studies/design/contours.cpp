#include "studies/design/contours.hpp"

#include <set>

namespace sensim {

std::vector<std::vector<GridEdge>> outlines(GridPlace size, const std::function<bool(GridPlace)>& fails) {
  const auto is_failing = [&](GridPlace at) {
    return at[0] >= 0 && at[1] >= 0 && at[0] < size[0] && at[1] < size[1] && fails(at);
  };
  const auto next = [&](const GridEdge& edge) -> GridEdge {
    const GridPlace ahead{edge.failing[1] - edge.passing[1], edge.passing[0] - edge.failing[0]};
    const GridPlace left{edge.failing[0] + ahead[0], edge.failing[1] + ahead[1]};
    const GridPlace right{edge.passing[0] + ahead[0], edge.passing[1] + ahead[1]};
    if (is_failing(right)) return {right, edge.passing};
    return is_failing(left) ? GridEdge{left, right} : GridEdge{edge.failing, left};
  };
  std::vector<std::vector<GridEdge>> all;
  std::set<GridEdge> crossed;
  for (int x = 0; x < size[0]; ++x) {
    for (int y = 0; y < size[1]; ++y) {
      GridEdge edge{{x, y}, {x - 1, y}};
      if (!is_failing(edge.failing) || is_failing(edge.passing) || crossed.contains(edge)) continue;
      all.emplace_back();
      for (; crossed.insert(edge).second; edge = next(edge)) all.back().push_back(edge);
    }
  }
  return all;
}

}  // namespace sensim
