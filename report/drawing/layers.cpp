#include "report/drawing/layers.hpp"

#include "report/drawing/graphviz.hpp"

namespace sensim::drawing {
namespace {

// The channel density: the greatest number of vertical runs that overlap at any height.
int tracks_for(const std::map<int, Box>& runs) {
  int most = 0;
  for (const auto& [net, run] : runs) {
    const auto passes = [top = run.top](const auto& other) {
      return other.second.top <= top && top <= other.second.bottom;
    };
    most = std::max(most, static_cast<int>(std::ranges::count_if(runs, passes)));
  }
  return most;
}

}  // namespace

std::vector<Point> layered_layout(const LayeredGraph& graph, double slack, Budget& budget) {
  if (graph.nodes.size() < 2) return std::vector<Point>(graph.nodes.size());
  const std::vector<Point> rough = run_graphviz(graph, slack, budget);
  std::map<double, std::vector<int>> columns;
  for (int node = 0; node < std::ssize(rough); ++node) columns[rough[node].x].push_back(node);
  std::vector<std::vector<const LayeredGraph::Edge*>> entering(rough.size());
  std::vector<bool> leads_on(rough.size());
  for (const LayeredGraph::Edge& edge : graph.edges) {
    if (edge.weight == 0 || rough[edge.tail].x >= rough[edge.head].x) continue;
    entering[edge.head].push_back(&edge);
    leads_on[edge.tail] = true;
  }

  std::vector<Point> origins(rough.size());
  double left = 0;
  for (auto& [ignored, column] : columns) {
    std::ranges::sort(column, {}, [&](int node) { return rough[node].y + graph.nodes[node].extent.top; });
    std::map<int, Box> vertical_runs;
    double free_from = -HUGE_VAL;
    double width = 0;
    for (const int node : column) {
      // A wire that Graphviz made straight must stay so on the grid.
      double y = grid_nearest(rough[node].y - rough[0].y);
      for (const LayeredGraph::Edge* edge : entering[node]) {
        const double step = edge->tail_y - edge->head_y;
        if (std::abs(rough[edge->tail].y + step - rough[node].y) < grid / 2) y = origins[edge->tail].y + step;
      }
      const Box& extent = graph.nodes[node].extent;
      origins[node].y = std::max(y, free_from - extent.top);
      free_from = origins[node].y + extent.bottom + grid;
      width = std::max(width, extent.width());
      for (const LayeredGraph::Edge* edge : entering[node]) {
        const auto [top, bottom] =
            std::minmax({origins[edge->tail].y + edge->tail_y, origins[node].y + edge->head_y});
        if (top != bottom) vertical_runs[edge->net].include({0, top, 0, bottom});
      }
    }
    left += grid * (1 + tracks_for(vertical_runs)) + slack;
    for (const int node : column) {
      const Box& extent = graph.nodes[node].extent;
      // A node that begins a path is aligned right, and one that ends a path left, to stay close to its neighbour.
      const double wanted = entering[node].empty() ? width : leads_on[node] ? grid_nearest(width / 2) : 0;
      origins[node].x = left + std::min(std::max(wanted, -extent.left), width - extent.right);
    }
    left += width;
  }
  return origins;
}

}  // namespace sensim::drawing
