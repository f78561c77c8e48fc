#include "report/drawing/graphviz.hpp"

#include <fmt/core.h>

#include <locale>
#include <numeric>
#include <set>
#include <sstream>

#include "core/base/diagnostic.hpp"
#include "report/sort_by.hpp"
#include "report/tool.hpp"

namespace sensim::drawing {
namespace {

using Column = LayeredGraph::Node::Column;
using Stacks = std::vector<std::vector<int>>;  // each lists nodes of one column, from the top

constexpr double points_per_inch = 72;

std::string port_name(double y) { return fmt::format("{}{:.0f}", y < 0 ? 'u' : 'd', std::abs(y)); }

// An HTML-like label that gives a node its height and its ports: a table of blank cells, with a thin one at each
// port.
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

// Graphviz stacks the connected components of a graph from the bottom up, so it is given the last one first.
std::vector<int> declaring_order(const LayeredGraph& graph) {
  std::vector<int> order(graph.nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::vector<int> connected_component = order;
  for (const LayeredGraph::Edge& edge : graph.edges) {
    const auto [kept, merged] = std::minmax({connected_component[edge.tail], connected_component[edge.head]});
    std::ranges::replace(connected_component, merged, kept);
  }
  sort_by(order, [&](int node) { return -connected_component[node]; });
  return order;
}

std::string dot_text(const LayeredGraph& graph, double slack, const Stacks& stacks) {
  std::vector<std::set<double>> ports(graph.nodes.size());
  std::string edges;
  for (const LayeredGraph::Edge& edge : graph.edges) {
    ports[edge.tail].insert(edge.tail_y);
    ports[edge.head].insert(edge.head_y);
    edges += fmt::format("{}:{} -> {}:{} [weight={}]\n", edge.tail, port_name(edge.tail_y), edge.head,
                         port_name(edge.head_y), edge.weight);
  }
  // A larger graph gets fewer iterations of network simplex and crossing minimisation, which trades quality for
  // time.
  constexpr std::size_t many_nodes = 60;
  std::string text = fmt::format("digraph {{\nrankdir=LR splines=none nodesep={:.4f} {}\nnode [shape=plain]\n",
                                 (grid + slack + 0.2) / points_per_inch,
                                 graph.nodes.size() > many_nodes ? "nslimit=20 mclimit=0.5" : "mclimit=4");
  for (const int i : declaring_order(graph)) {
    text += fmt::format("{} [label=<{}>]\n", i, node_text(graph.nodes[i].extent, ports[i]));
  }
  for (const auto& [column, rank] : {std::pair{Column::first, "source"}, {Column::last, "sink"}}) {
    text += fmt::format("{{rank={};", rank);
    for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
      if (graph.nodes[i].column == column) text += fmt::format(" {};", i);
    }
    text += "}\n";
  }
  for (const std::vector<int>& stack : stacks) {
    text += fmt::format("{{rank=same; {}", stack[0]);
    for (std::size_t i = 1; i < stack.size(); ++i) text += fmt::format(" -> {}", stack[i]);
    text += "}\n";
  }
  return text + edges + "}\n";
}

// Reads the origins of the nodes from the output of `dot -Tplain`.
std::vector<Point> origins_in(const std::string& plain, const LayeredGraph& graph) {
  std::istringstream answer(plain);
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

// The total span of the edges, in columns, under a rough longest-path ranking. It predicts Graphviz's running time.
double total_edge_span(const LayeredGraph& graph) {
  const int size = static_cast<int>(graph.nodes.size());
  std::vector<std::vector<int>> heads(size);
  std::vector<int> entering(size);
  for (const LayeredGraph::Edge& edge : graph.edges) {
    heads[edge.tail].push_back(edge.head);
    ++entering[edge.head];
  }
  std::vector<int> order;  // postorder: heads before their tails, except across back edges
  std::vector<bool> seen(size);
  const auto visit = [&](const auto& self, int node) -> void {
    if (seen[node]) return;
    seen[node] = true;
    for (const int head : heads[node]) self(self, head);
    order.push_back(node);
  };
  for (int node = 0; node < size; ++node) visit(visit, node);
  std::vector<int> column(size);
  for (auto node = order.rbegin(); node != order.rend(); ++node) {
    for (const int head : heads[*node]) column[head] = std::max(column[head], column[*node] + 1);
  }
  double length = 0;
  for (const int node : order) {
    if (!heads[node].empty() && std::ssize(heads[node]) >= entering[node]) {
      column[node] = column[std::ranges::min(heads[node], {}, [&](int head) { return column[head]; })] - 1;
    }
    for (const int head : heads[node]) length += std::abs(column[head] - column[node]);
  }
  return length;
}

// Groups the nodes of each row of blocks that share a column. Returns no groups if all are already in order.
Stacks stacks_of_rows(const LayeredGraph& graph, const std::vector<Point>& origins) {
  Stacks stacks;
  bool in_order = true;
  for (const auto& [name, row] : graph.rows) {
    std::map<double, std::vector<int>> columns;
    for (const int node : row) columns[origins[node].x].push_back(node);
    for (const auto& [x, stack] : columns) {
      in_order = in_order && std::ranges::is_sorted(stack, {}, [&](int node) { return origins[node].y; });
      if (stack.size() > 1) stacks.push_back(stack);
    }
  }
  return in_order ? Stacks{} : stacks;
}

}  // namespace

std::vector<Point> run_graphviz(const LayeredGraph& graph, double slack, Budget& budget) {
  const double length = total_edge_span(graph);
  const auto ask = [&](const Stacks& stacks) {
    // Graphviz's measured cost, in steps of the budget, is a start-up plus a term in the square of the edges' span.
    constexpr double start_up_steps = 6e4;
    constexpr double steps_per_squared_span = 0.7;
    budget.spend(start_up_steps + steps_per_squared_span * length * length);
    return origins_in(run_tool({{"dot", "-Tplain"}, "graphviz", "stop"}, dot_text(graph, slack, stacks)), graph);
  };
  const std::vector<Point> origins = ask({});
  const Stacks stacks = stacks_of_rows(graph, origins);
  return stacks.empty() ? origins : ask(stacks);
}

}  // namespace sensim::drawing
