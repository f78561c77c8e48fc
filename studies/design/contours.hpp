// The outline of the failing part of a grid, by marching squares.
#pragma once

#include <array>
#include <functional>
#include <vector>

namespace sensim {

/// Indices in the grid. The ring of places just outside it counts as passing, so that every outline closes.
using GridPlace = std::array<int, 2>;

/// An outline crosses the edge between these neighbours.
struct GridEdge {
  GridPlace failing;
  GridPlace passing;

  friend auto operator<=>(const GridEdge&, const GridEdge&) = default;
};

/// Each outline as the edges that it crosses, with the failing side on its left. Failing places that touch only at
/// a corner are joined, which errs on the safe side.
std::vector<std::vector<GridEdge>> outlines(GridPlace size, const std::function<bool(GridPlace)>& fails);

}  // namespace sensim
