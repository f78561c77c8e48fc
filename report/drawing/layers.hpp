// Layered graph layout: places boxes in columns, with edges running from left to right.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/drawing/budget.hpp"
#include "report/drawing/geometry.hpp"

namespace sensim::drawing {

struct LayeredGraph {
  struct Node {
    enum class Column : std::uint8_t { any, first, last };

    Box extent;  ///< relative to the node's origin
    Column column = Column::any;
  };
  /// `tail` and `head` index `nodes`. `tail_y` and `head_y` are where the edge meets them, relative to their
  /// origins.
  struct Edge {
    int tail;
    double tail_y;
    int head;
    double head_y;
    int weight;  ///< how much it matters that it is straight; 0 only puts its head further right
    int net;     ///< edges of one net share a vertical track; -1 for an edge that is no wire
  };

  std::vector<Node> nodes;
  std::vector<Edge> edges;
  /// The nodes of each row of blocks, by its name. Those that fall in one column keep this order, from the top.
  std::map<std::string, std::vector<int>> rows;
};

/// The origin of each node, on the grid. The channel between two columns has a track for each wire that runs
/// vertically there, and `slack` pixels are added to every gap. Throws as `run_graphviz` does.
std::vector<Point> layered_layout(const LayeredGraph& graph, double slack, Budget& budget);

}  // namespace sensim::drawing
