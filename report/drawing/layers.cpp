#include "report/drawing/layers.hpp"

#include <fmt/core.h>

#include <locale>
#include <map>
#include <set>
#include <sstream>

#include "core/diagnostic.hpp"
#include "report/tool.hpp"

namespace sensim::drawing {
namespace {

using Column = LayeredGraph::Node::Column;

constexpr double points_per_inch = 72;

std::string port_name(double y) { return fmt::format("{}{:.0f}", y < 0 ? 'u' : 'd', std::abs(y)); }

// A table of blank cells, with a thin one at the height of each port. Graphviz sees none of the user's text.
std::string node_text(const Box& extent, const std::set<double>& ports) {
  std::string rows;
  const auto add_row = [&](double height, const std::string& attributes) {
    rows += fmt::format(R"(<tr><td fixedsize="true" width="2" height="{:.0f}"{}></td></tr>)", height, attributes);
  };
  double y = extent.top - grid / 2;
  for (const double port : ports) {
    add_row(port - 1 - y, "");
    add_row(2, fmt::format(R"( port="{}")", port_name(port)));
    y = port + 1;
  }
  add_row(extent.bottom + grid / 2 - y, "");
  return fmt::format(R"(<table border="0" cellspacing="0" cellpadding="0">{}</table>)", rows);
}

std::string dot_text(const LayeredGraph& graph, double slack) {
  std::vector<std::set<double>> ports(graph.nodes.size());
  std::string edges;
  for (const LayeredGraph::Edge& edge : graph.edges) {
    ports[edge.tail].insert(edge.tail_y);
    ports[edge.head].insert(edge.head_y);
    edges += fmt::format("{}:{} -> {}:{} [weight={}]\n", edge.tail, port_name(edge.tail_y), edge.head,
                         port_name(edge.head_y), edge.weight);
  }
  std::string text = fmt::format("digraph {{\nrankdir=LR splines=none nodesep={:.4f} {}\nnode [shape=plain]\n",
                                 (grid + slack + 0.2) / points_per_inch,
                                 graph.nodes.size() > 60 ? "nslimit=20 mclimit=0.5" : "mclimit=4");
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    text += fmt::format("{} [label=<{}>]\n", i, node_text(graph.nodes[i].extent, ports[i]));
  }
  for (const auto& [column, rank] : {std::pair{Column::first, "source"}, {Column::last, "sink"}}) {
    text += fmt::format("{{rank={};", rank);
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      if (graph.nodes[i].column == column) text += fmt::format(" {};", i);
    }
    text += "}\n";
  }
  return text + edges + "}\n";
}

// Of `x`, only the order and the ties mean anything.
std::vector<Point> ask_graphviz(const LayeredGraph& graph, double slack) {
  std::istringstream answer(run_tool({"dot", "-Tplain"}, dot_text(graph, slack), "graphviz"));
  answer.imbue(std::locale::classic());
  std::vector<Point> origins(graph.nodes.size());
  std::size_t found = 0;
  for (std::string word; answer >> word; std::getline(answer, word)) {
    std::size_t node = 0;
    Point centre;
    if (word != "node" || !(answer >> node >> centre.x >> centre.y) || node >= origins.size()) continue;
    const Box& extent = graph.nodes[node].extent;
    origins[node] = {centre.x, -centre.y * points_per_inch - (extent.top + extent.bottom) / 2};
    ++found;
  }
  if (found != origins.size()) throw RunError({{}, "Graphviz did not place every block"});
  return origins;
}

// The most wires that pass one level.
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

std::vector<Point> set_in_layers(const LayeredGraph& graph, double slack) {
  if (graph.nodes.size() < 2) return std::vector<Point>(graph.nodes.size());
  const std::vector<Point> rough = ask_graphviz(graph, slack);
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
      // What begins or ends a path keeps close to its neighbour.
      const double wanted = entering[node].empty() ? width : leads_on[node] ? grid_nearest(width / 2) : 0;
      origins[node].x = left + std::min(std::max(wanted, -extent.left), width - extent.right);
    }
    left += width;
  }
  return origins;
}

}  // namespace sensim::drawing
