// Places the parts. The forward path gets a layered layout. Each feedback path then gets its own, and is put
// beneath the loop that it closes.
#include <map>
#include <numeric>
#include <utility>

#include "report/drawing/layers.hpp"
#include "report/drawing/schematic.hpp"
#include "report/sort_by.hpp"

namespace sensim::drawing {
namespace {

using Column = LayeredGraph::Node::Column;

Box sheet_extent(const Part& part) { return part.glyph.extent().moved(part.at); }

// Builds the layered graph for a set of parts that are placed together.
class Group {
 public:
  Group(Schematic& schematic, const std::vector<int>& parts) : s_(schematic) {
    for (const int index : parts) {
      const Part& part = s_.parts[index];
      if (part.is_attached) continue;
      placements_[index] = {static_cast<int>(graph_.nodes.size())};
      const bool on_frame = s_.is_framed && part.kind == Part::Kind::boundary;
      if (!part.row.empty()) graph_.rows[part.row].push_back(placements_[index].node);
      graph_.nodes.push_back({part.glyph.extent(), !on_frame                               ? Column::any
                                                   : part.terminals[0].side == Side::right ? Column::first
                                                                                           : Column::last});
    }
    for (const Net& net : s_.nets) leave_room_for_feedback(net);
    const std::vector<LayeredGraph::Node> bare = graph_.nodes;
    for (const int index : parts) {
      if (s_.parts[index].is_attached) attach(index, bare);
    }
    for (int net = 0; net < std::ssize(s_.nets); ++net) {
      s_.nets[net].is_physical() ? add_line(net) : add_signal(net);
    }
    for (const Net& net : s_.nets) rank_plant_after_reader(net);
  }

  void place(double slack, Budget& budget) {
    const std::vector<Point> origins = layered_layout(graph_, slack, budget);
    for (const auto& [part, placement] : placements_) {
      s_.parts[part].at = origins[placement.node] + placement.offset;
    }
  }

 private:
  // The graph node that carries a part, and the part's offset from it. An attached part shares its host's node.
  struct Placement {
    int node;
    Point offset;
  };
  // Where an edge meets a node, with `y` relative to the node's origin.
  struct Endpoint {
    int node;
    double y;
  };

  void leave_room_for_feedback(const Net& net) {
    for (const End end : net.ends) {
      if (end.feeds_back && placements_.contains(end.part) && s_.terminal(end).side == Side::left) {
        graph_.nodes[placements_.at(end.part).node].extent.left -= grid;
      }
    }
  }

  // Merges an attached part into its host's node. A ground at the side, and any branch of the wire, keep clear of
  // the host's caption. `bare` holds the nodes before anything was attached.
  void attach(int index, const std::vector<LayeredGraph::Node>& bare) {
    const Glyph& glyph = s_.parts[index].glyph;
    const std::vector<End>& ends = s_.nets[s_.parts[index].terminals[0].net].ends;
    const End host = ends[ends[0].part == index ? 1 : 0];
    const int node = placements_.at(host.part).node;
    const Pin& pin = s_.parts[host.part].glyph.pins[host.terminal];
    Point tip = pin.tip();
    if (pin.side == Side::top) tip.x += 2 * grid;
    if (glyph.pins[0].side == Side::top && is_horizontal(pin.side)) {
      tip.x = pin.side == Side::left ? bare[node].extent.left - glyph.extent().right
                                     : bare[node].extent.right - glyph.extent().left;
    }
    if (ends.size() > 2) tip.x = std::max(tip.x, bare[node].extent.right) + grid;
    placements_[index] = {node, tip - glyph.pins[0].tip()};
    graph_.nodes[node].extent.include(glyph.extent().moved(placements_[index].offset));
  }

  Endpoint endpoint_of(End end) const {
    const Placement& placement = placements_.at(end.part);
    return {placement.node, placement.offset.y + s_.parts[end.part].glyph.pins[end.terminal].tip().y};
  }

  void add_edge(Endpoint tail, Endpoint head, int weight, int net) {
    if (tail.node != head.node) graph_.edges.push_back({tail.node, tail.y, head.node, head.y, weight, net});
  }

  // Unequal weights make Graphviz keep one branch straight, where it would otherwise bend both.
  void add_signal(int net) {
    const std::vector<End>& ends = s_.nets[net].ends;
    if (!placements_.contains(ends[0].part)) return;
    // Straightness matters most for the wire into a block's main input, and next for the first reader of a signal.
    constexpr int main_input_bonus = 4;
    constexpr int first_reader_bonus = 2;
    bool is_first = true;
    for (std::size_t i = 1; i < ends.size(); ++i) {
      if (ends[i].feeds_back || s_.parts[ends[i].part].is_attached || !placements_.contains(ends[i].part)) continue;
      const Part& reader = s_.parts[ends[i].part];
      const Terminal& input = s_.terminal(ends[i]);
      const bool is_main = is_horizontal(input.side) && reader.on(input.side)[0] == ends[i].terminal;
      const int weight =
          1 + (std::exchange(is_first, false) ? first_reader_bonus : 0) + (is_main ? main_input_bonus : 0);
      if (reader.on_feedback_path) {
        add_edge(endpoint_of(ends[i]), endpoint_of(ends[0]), weight, net);
      } else {
        add_edge(endpoint_of(ends[0]), endpoint_of(ends[i]), weight, net);
      }
    }
  }

  // A physical node is a line from the parts on its left to those on its right, past those that hang from it.
  void add_line(int net) {
    std::vector<End> ends = s_.nets[net].ends;
    if (!placements_.contains(ends[0].part)) return;
    if (std::ranges::any_of(ends, [&](End end) { return s_.parts[end.part].is_attached; })) return;
    sort_by(ends, [&](End end) { return s_.parts[end.part].shape->kind != Shape::Kind::source; });
    std::vector<Endpoint> before;
    std::vector<Endpoint> along;
    std::vector<Endpoint> after;
    for (const End end : ends) {
      const Side side = s_.terminal(end).side;
      (side == Side::right ? before : side == Side::left ? after : along).push_back(endpoint_of(end));
    }
    if (along.empty() && (before.empty() || after.empty())) {
      along.push_back({static_cast<int>(graph_.nodes.size()), 0});
      graph_.nodes.push_back({Box::at({})});
    }
    // Both outweigh any signal wire, so physical lines are kept straight first.
    constexpr int trunk_weight = 24;
    constexpr int branch_weight = 8;
    const auto weight = [](std::size_t branch) { return branch == 0 ? trunk_weight : branch_weight; };
    for (std::size_t i = 0; i < before.size(); ++i) {
      add_edge(before[i], along.empty() ? after[0] : along[0], weight(i), net);
    }
    for (std::size_t i = 1; i < along.size(); ++i) add_edge(along[i - 1], along[i], weight(0), net);
    for (std::size_t i = along.empty() ? 1 : 0; i < after.size(); ++i) {
      add_edge(along.empty() ? before[0] : along.back(), after[i], weight(i), net);
    }
  }

  // Feedback from a physical network must run leftwards, even if no forward wire forces that. An edge of weight 0
  // therefore ranks the start of the network to the right of the part that reads the feedback.
  void rank_plant_after_reader(const Net& net) {
    for (const End end : net.ends) {
      const int from = net.ends[0].part;
      if (!end.feeds_back || !placements_.contains(end.part) || !placements_.contains(from)) continue;
      if (!s_.parts[end.part].with_role(Terminal::Role::port).empty()) continue;
      const int head = placements_.at(end.part).node;
      const int plant = first_upstream(placements_.at(from).node);
      if (!s_.parts[from].with_role(Terminal::Role::port).empty() && graph_.nodes[plant].column == Column::any) {
        add_edge({head, graph_.nodes[head].extent.bottom}, {plant, 0}, 0, -1);
      }
    }
  }

  // Follows physical edges backwards from a node, to where its network begins.
  int first_upstream(int node) const {
    for (std::size_t steps = 0; steps < graph_.nodes.size(); ++steps) {
      const auto edge = std::ranges::find_if(graph_.edges, [&](const LayeredGraph::Edge& each) {
        return each.head == node && each.net >= 0 && s_.nets[each.net].is_physical();
      });
      if (edge == graph_.edges.end()) break;
      node = edge->tail;
    }
    return node;
  }

  Schematic& s_;
  LayeredGraph graph_;
  std::map<int, Placement> placements_;  // by part
};

struct FeedbackPath {
  std::vector<int> parts;
  Box loop;  ///< the bounding box of the pins at which it leaves and joins the forward path
};

// Groups the parts on feedback paths into connected components. Inner loops come first.
std::vector<FeedbackPath> feedback_paths(const Schematic& s) {
  std::vector<int> root(s.parts.size());
  std::iota(root.begin(), root.end(), 0);
  for (const Net& net : s.nets) {
    for (const End end : net.ends) {
      if (s.parts[net.ends[0].part].on_feedback_path && s.parts[end.part].on_feedback_path) {
        std::ranges::replace(root, int{root[end.part]}, int{root[net.ends[0].part]});
      }
    }
  }
  std::map<int, FeedbackPath> by_root;
  for (int part = 0; part < std::ssize(s.parts); ++part) {
    if (s.parts[part].on_feedback_path) by_root[root[part]].parts.push_back(part);
  }
  for (const Net& net : s.nets) {
    for (const End end : net.ends) {
      const End source = net.ends[0];
      if (s.parts[source.part].on_feedback_path == s.parts[end.part].on_feedback_path) continue;
      const auto [inner, outer] =
          s.parts[end.part].on_feedback_path ? std::pair{end, source} : std::pair{source, end};
      by_root[root[inner.part]].loop.include(Box::at(s.pin(outer).tip()));
    }
  }
  std::vector<FeedbackPath> paths;
  paths.reserve(by_root.size());
  for (auto& [ignored, path] : by_root) paths.push_back(std::move(path));
  sort_by(paths, [](const FeedbackPath& path) { return path.loop.width(); });
  return paths;
}

// Centres a feedback path under its loop, below any of `taken` that is in the way, and adds it to `taken`.
void put_beneath(Schematic& s, const FeedbackPath& path, std::vector<Box>& taken, double slack, Budget& budget) {
  Group(s, path.parts).place(slack, budget);
  Box own;
  for (const int part : path.parts) own.include(sheet_extent(s.parts[part]));
  const double across = std::min(grid_nearest((path.loop.left + path.loop.right - own.left - own.right) / 2),
                                 path.loop.right - own.right);
  Box span = path.loop;
  span.include({own.left + across, span.top, own.right + across, span.bottom});
  for (const Box& other : taken) {
    if (other.left <= span.right && span.left <= other.right) span.bottom = std::max(span.bottom, other.bottom);
  }
  const Point shift{across, span.bottom + 2 * grid + slack - own.top};
  for (const int part : path.parts) s.parts[part].at = s.parts[part].at + shift;
  taken.push_back({span.left, own.top + shift.y, span.right, own.bottom + shift.y});
}

void move_boundaries_to_frame(Schematic& s) {
  s.extent = s.extent.grown(grid);
  for (Part& part : s.parts) {
    if (part.kind == Part::Kind::boundary) {
      part.at.x = part.terminals[0].side == Side::right ? s.extent.left : s.extent.right;
    }
  }
}

}  // namespace

void place(Schematic& schematic, double slack, Budget& budget) {
  std::vector<int> forward;
  for (int part = 0; part < std::ssize(schematic.parts); ++part) {
    if (!schematic.parts[part].on_feedback_path) forward.push_back(part);
  }
  Group(schematic, forward).place(slack, budget);
  std::vector<Box> taken(forward.size());
  std::ranges::transform(forward, taken.begin(), [&](int part) { return sheet_extent(schematic.parts[part]); });
  for (const FeedbackPath& path : feedback_paths(schematic)) put_beneath(schematic, path, taken, slack, budget);

  schematic.extent = taken.empty() ? Box::at({}) : Box{};
  for (const Box& box : taken) schematic.extent.include(box);
  if (schematic.is_framed) {
    schematic.extent = schematic.extent.grown(slack);
    move_boundaries_to_frame(schematic);
  }
}

}  // namespace sensim::drawing
