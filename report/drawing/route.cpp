// Routes orthogonal wires by A* search on the grid, one net at a time. Graphviz's own orthogonal router is not
// used, because it ignores ports.
#include <bit>
#include <numeric>
#include <queue>

#include "report/drawing/schematic.hpp"
#include "report/sort_by.hpp"

namespace sensim::drawing {
namespace {

constexpr std::array all_sides{Side::right, Side::bottom, Side::left, Side::top};
constexpr int no_net = -1;
// With more pins than this on one side of a part, its wires are routed from the outermost inwards.
constexpr std::size_t many_pins = 8;
constexpr double most_cells = 5e6;  // bounds memory to 300 MB, at 60 bytes a cell

// The costs are relative to one step along the grid. They trade the length of a wire against its legibility.
constexpr int step_cost = 10;
constexpr int bend_cost = 45;
constexpr int crossing_cost = 110;
constexpr int crowding_cost = 4;            // for a step beside a part or a parallel wire
constexpr int overhead_feedback_cost = 25;  // for a leftward step of feedback above its `return_level`

unsigned bit(Side side) { return 1U << static_cast<unsigned>(side); }

struct Cell {
  std::array<int, 2> owners{no_net, no_net};  ///< the nets on its horizontal and vertical tracks
  bool blocked = false;
  bool near_part = false;
  std::uint8_t links = 0;  ///< a bit for each side by which the current net leaves it

  int& owner(Side way) { return owners[is_horizontal(way) ? 0 : 1]; }
  int owner_across(Side way) const { return owners[is_horizontal(way) ? 1 : 0]; }
};

class Router {
 public:
  Router(Schematic& schematic, Budget& budget) : s_(schematic), budget_(budget), area_(area_of(schematic)) {
    if (area_.width() * area_.height() > most_cells * grid * grid) throw TooLarge();
    columns_ = static_cast<int>(area_.width() / grid) + 1;
    cells_.resize(columns_ * (static_cast<std::size_t>(area_.height() / grid) + 1));
    budget_.spend(static_cast<double>(cells_.size()));
    visits_.resize(4 * cells_.size());
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      const Point at = point_of(cell);
      cells_[cell].blocked = at.x == area_.left || at.x == area_.right || at.y == area_.top || at.y == area_.bottom;
    }
    for (const Part& part : s_.parts) add_obstacles(part);
  }

  bool route_net(int net) {
    std::vector<End> ends = s_.nets[net].ends;
    const Point root = s_.pin(ends[0]).tip();
    sort_by(ends, [&](End end) { return connection_order(root, end); });
    net_ = net;
    tree_.clear();
    s_.nets[net].wires.clear();
    s_.nets[net].dots.clear();
    for (const End end : ends) {
      const Pin pin = s_.pin(end);
      const int tip = cell_at(pin.tip());
      if (tree_.empty()) tree_.push_back(tip);
      if (end != ends[0] && cells_[tip].links == 0 && !connect(pin, return_level(ends[0], end))) return false;
      cells_[tip].links |= bit(opposite(pin.side));
      s_.nets[net].wires.push_back({pin.at, pin.tip()});
    }
    for (const int cell : tree_) {
      if (std::popcount(cells_[cell].links) > 2) s_.nets[net].dots.push_back(point_of(cell));
      cells_[cell].links = 0;
    }
    return true;
  }

 private:
  // The best way found to a state. It is valid only if `search` is the number of the current search.
  struct Visit {
    int search = 0;
    int cost = 0;
    int from = -1;
  };

  // The area to route in. Its outermost cells are blocked, so every cell that is searched has four neighbours.
  static Box area_of(const Schematic& s) {
    // The margin has a track for each net, but no more than this, which trades room for memory and time.
    constexpr double most_tracks = 40;
    const double margin = grid * (4 + std::min(static_cast<double>(s.nets.size()), most_tracks));
    Box area = s.extent.grown(margin);
    if (s.is_framed) area = {s.extent.left, area.top, s.extent.right, area.bottom};
    return area;
  }

  int cell_at(Point at) const {
    return static_cast<int>(((at.y - area_.top) * columns_ + at.x - area_.left) / grid);
  }
  Point point_of(int cell) const {
    const int row = cell / columns_;
    return {area_.left + grid * (cell % columns_), area_.top + grid * row};
  }
  int neighbour(int cell, Side side) const {
    return cell + (side == Side::right ? 1 : side == Side::left ? -1 : side == Side::bottom ? columns_ : -columns_);
  }

  void mark(const Box& box, bool Cell::*flag) {
    const Box inner{std::max(grid_above(box.left), area_.left), grid_above(box.top),
                    std::min(box.right, area_.right), box.bottom};
    for (int row = 0; inner.top + row * grid <= inner.bottom; ++row) {
      for (int column = 0; inner.left + column * grid <= inner.right; ++column) {
        cells_[cell_at({inner.left + column * grid, inner.top + row * grid})].*flag = true;
      }
    }
  }

  void add_obstacles(const Part& part) {
    // A signal's label stands 4 pixels above its own wire, which must stay free.
    constexpr double label_clearance = 3.9;
    mark(part.glyph.body.moved(part.at).grown(grid - 1), &Cell::blocked);
    mark(part.glyph.body.moved(part.at).grown(grid), &Cell::near_part);
    for (const Label& label : part.glyph.labels) {
      mark(label.box().moved(part.at).grown(label_clearance), &Cell::blocked);
      mark(label.box().moved(part.at).grown(grid), &Cell::near_part);
    }
    for (std::size_t i = 0; i < part.terminals.size(); ++i) {
      const Pin& pin = part.glyph.pins[i];
      Box stub = Box::at(pin.at);
      stub.include(Box::at(pin.tip() - grid * outwards(pin.side)));
      mark(stub.moved(part.at), &Cell::blocked);
      Cell& tip = cells_[cell_at(part.at + pin.tip())];
      tip.owners.fill(part.terminals[i].net);
      tip.blocked = tip.blocked || part.terminals[i].net == no_net;
    }
  }

  bool is_feedback(End end) const { return end.feeds_back || s_.parts[end.part].on_feedback_path; }

  // The y above which a feedback wire should not run back. It is beneath both ends, and beneath the feedback paths
  // that the wire spans.
  double return_level(End from, End to) const {
    if (!is_feedback(to)) return -HUGE_VAL;
    const Point start = s_.pin(from).tip();
    const Point goal = s_.pin(to).tip();
    double level = std::max(start.y, goal.y);
    if (s_.parts[from.part].on_feedback_path || s_.parts[to.part].on_feedback_path) return level;
    for (const Part& part : s_.parts) {
      if (part.on_feedback_path && goal.x < part.at.x && part.at.x < start.x) {
        level = std::max(level, part.at.y + part.glyph.extent().bottom);
      }
    }
    return level;
  }

  // The key that orders the ends of a net: forward before feedback, and then the nearest to the driver first.
  std::pair<bool, double> connection_order(Point root, End end) const {
    const Point way = s_.pin(end).tip() - root;
    // Vertical distance counts for more, so that an end in line with the driver gets the straight wire.
    constexpr double vertical_weight = 4;
    return {is_feedback(end), std::abs(way.x) + vertical_weight * std::abs(way.y)};
  }

  bool is_foreign(int owner) const { return owner != no_net && owner != net_; }

  // The cost of stepping into a cell in the direction `way`, or nothing if that is not allowed.
  std::optional<int> entry_cost(int cell, Side way) {
    Cell& here = cells_[cell];
    if (here.blocked || here.links != 0 || is_foreign(here.owner(way))) return std::nullopt;
    int cost =
        step_cost + (here.near_part ? crowding_cost : 0) + (is_foreign(here.owner_across(way)) ? crossing_cost : 0);
    const Side aside = is_horizontal(way) ? Side::top : Side::left;
    for (const Side side : {aside, opposite(aside)}) {
      cost += is_foreign(cells_[neighbour(cell, side)].owner(way)) ? crowding_cost : 0;
    }
    return cost;
  }

  // Joins the tip of a pin to the wires that the net has so far, or returns false. A search state is 4 × cell + the
  // direction in which the cell was entered.
  bool connect(const Pin& pin, double return_level) {
    const Point goal = pin.tip();

    // On a large grid, weighted A* is many times faster and its wires are hardly worse.
    constexpr std::size_t many_cells = 60'000;
    constexpr double large_grid_weight = 1.6;
    // Once it has used this much of the budget, the search turns almost greedy in order to finish.
    constexpr double many_searched = Budget::most_steps / 8;
    constexpr double greedy_weight = 25;
    const double heuristic_weight = searched_ > many_searched    ? greedy_weight
                                    : cells_.size() > many_cells ? large_grid_weight
                                                                 : 1;
    std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> open;
    ++search_;
    const auto estimate = [&](int cell) {
      const Point way = point_of(cell) - goal;
      return static_cast<int>(heuristic_weight * step_cost * (std::abs(way.x) + std::abs(way.y)) / grid);
    };
    const auto relax = [&](int cell, Side way, int cost, int from) {
      const int next = neighbour(cell, way);
      const std::optional<int> entry = entry_cost(next, way);
      if (!entry) return;
      cost += *entry + (way == Side::left && point_of(next).y < return_level ? overhead_feedback_cost : 0);
      if (next == cell_at(goal) && way != opposite(pin.side)) cost += bend_cost;
      const int state = 4 * next + static_cast<int>(way);
      if (visits_[state].search == search_ && visits_[state].cost <= cost) return;
      visits_[state] = {search_, cost, from};
      open.emplace(cost + estimate(next), state);
    };

    budget_.spend(static_cast<double>(tree_.size()));
    for (const int cell : tree_) {
      const Cell& here = cells_[cell];
      if (is_foreign(here.owners[0]) || is_foreign(here.owners[1])) continue;
      const int crowded = std::popcount(here.links) > 2 ? bend_cost : 0;
      for (const Side way : all_sides) {
        relax(cell, way, crowded + ((here.links & bit(opposite(way))) != 0 ? 0 : bend_cost), -1);
      }
    }
    while (!open.empty()) {
      const auto [priority, state] = open.top();
      open.pop();
      budget_.spend(1);
      ++searched_;
      const int cell = state / 4;
      const Side came = all_sides[state % 4];
      if (priority > visits_[state].cost + estimate(cell)) continue;
      if (cell == cell_at(goal)) {
        lay_wire(state);
        return true;
      }
      relax(cell, came, visits_[state].cost, state);
      if (is_foreign(cells_[cell].owner_across(came))) continue;
      for (const int turn : {1, 3}) {
        relax(cell, all_sides[(state + turn) % 4], visits_[state].cost + bend_cost, state);
      }
    }
    return false;
  }

  // Traces the search back from its last state, claims the cells for the net, and stores the corners as a wire.
  void lay_wire(int last) {
    std::vector<Point> corners{point_of(last / 4)};
    for (int state = last; state >= 0; state = visits_[state].from) {
      const Side way = all_sides[state % 4];
      const int cell = state / 4;
      const int before = neighbour(cell, opposite(way));
      cells_[cell].links |= bit(opposite(way));
      cells_[before].links |= bit(way);
      cells_[cell].owner(way) = cells_[before].owner(way) = net_;
      tree_.push_back(cell);
      const int from = visits_[state].from;
      if (from < 0 || from % 4 != state % 4) corners.push_back(point_of(before));
    }
    s_.nets[net_].wires.emplace_back(corners.rbegin(), corners.rend());
  }

  Schematic& s_;
  Budget& budget_;
  Box area_;
  int columns_ = 0;
  std::vector<Cell> cells_;
  std::vector<Visit> visits_;
  int search_ = 0;
  int searched_ = 0;  // the states taken from the queue, over all searches
  int net_ = no_net;
  std::vector<int> tree_;  // the cells of the net being routed
};

// Physical lines are routed before signals, forward wires before feedback, and straight, short nets before bent,
// long ones.
std::vector<int> routing_order(const Schematic& s) {
  // Height counts for more than width, since a net with any height needs bends.
  constexpr double height_weight = 8;
  std::vector<std::tuple<bool, bool, double>> keys;
  for (const Net& net : s.nets) {
    Box span;
    for (const End end : net.ends) span.include(Box::at(s.pin(end).tip()));
    // Wires that converge on many pins nest without crossing if the outermost is laid first.
    const bool converges = s.parts[net.ends.back().part].on(s.terminal(net.ends.back()).side).size() > many_pins;
    const double length = span.width() + height_weight * span.height();
    keys.emplace_back(!net.is_physical(), std::ranges::any_of(net.ends, &End::feeds_back),
                      converges ? -length : length);
  }
  std::vector<int> order(s.nets.size());
  std::iota(order.begin(), order.end(), 0);
  sort_by(order, [&](int net) { return keys[net]; });
  return order;
}

void extend_to_wires(Schematic& s) {
  for (const Net& net : s.nets) {
    for (const std::vector<Point>& wire : net.wires) {
      for (const Point corner : wire) s.extent.include({corner.x, corner.y - grid, corner.x, corner.y + grid});
    }
  }
}

}  // namespace

bool route(Schematic& schematic, Budget& budget) {
  std::vector<int> order = routing_order(schematic);
  // A net that cannot be routed goes first in the next attempt. After this many, the caller widens the gaps
  // instead.
  constexpr int most_attempts = 3;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    Router router(schematic, budget);
    const auto stuck = std::ranges::find_if_not(order, [&](int net) { return router.route_net(net); });
    if (stuck == order.end()) {
      extend_to_wires(schematic);
      return true;
    }
    std::rotate(order.begin(), stuck, stuck + 1);
  }
  return false;
}

}  // namespace sensim::drawing
