// Applies the conventions of schematics, before any part has a position.
#include <numeric>
#include <set>
#include <utility>

#include "report/drawing/schematic.hpp"
#include "report/sort_by.hpp"

namespace sensim::drawing {
namespace {

using Role = Terminal::Role;

struct Arc {
  int from;
  int to;
};

// Marks the arcs that close a cycle in a depth-first search. The search starts from the nodes that no arc enters,
// then from `starts`, then from any that remain.
std::vector<bool> back_arcs(std::size_t nodes, const std::vector<Arc>& arcs, const std::vector<int>& starts = {}) {
  std::vector<std::vector<std::size_t>> leaving(nodes);
  std::vector<bool> entered(nodes);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    leaving[arcs[i].from].push_back(i);
    if (arcs[i].from != arcs[i].to) entered[arcs[i].to] = true;
  }
  // If one successor of a node feeds another, it is visited first.
  for (std::vector<std::size_t>& siblings : leaving) {
    std::set<int> readers;
    for (const std::size_t arc : siblings) readers.insert(arcs[arc].to);
    const auto is_reader = [&](std::size_t arc) {
      return arcs[arc].from != arcs[arc].to && readers.contains(arcs[arc].to);
    };
    sort_by(siblings, [&](std::size_t arc) { return std::ranges::none_of(leaving[arcs[arc].to], is_reader); });
  }
  enum class Visit : std::uint8_t { unseen, open, done };
  std::vector<Visit> visits(nodes);
  std::vector<bool> closes(arcs.size());
  const auto search = [&](const auto& self, std::size_t node) -> void {
    if (visits[node] != Visit::unseen) return;
    visits[node] = Visit::open;
    for (const std::size_t arc : leaving[node]) {
      closes[arc] = visits[arcs[arc].to] == Visit::open;
      self(self, arcs[arc].to);
    }
    visits[node] = Visit::done;
  };
  for (std::size_t node = 0; node < nodes; ++node) {
    if (!entered[node]) search(search, node);
  }
  for (const int node : starts) search(search, node);
  for (std::size_t node = 0; node < nodes; ++node) search(search, node);
  return closes;
}

class Arranger {
 public:
  explicit Arranger(Schematic& schematic) : s_(schematic), parts_(schematic.parts), nets_(schematic.nets) {}

  void run() {
    repeat_references();
    for (Part& part : parts_) face_ports(part);
    stand_on_grounds();
    for (Part& part : parts_) stand_across(part);
    turn_ports_along_flow();
    for (const Net& net : nets_) face_one_ports(net);
    find_feedback();
    mark_feedback_paths();
    if (!s_.is_framed) write_outputs_on_wires();
    for (Part& part : parts_) face_signals(part);
    if (!s_.is_framed) attach_outputs();
  }

 private:
  bool is_reference(End end) const {
    return parts_[end.part].shape->is_reference() && parts_[end.part].terminals.size() == 1 &&
           !parts_[end.part].inside;
  }
  bool is_boundary(End end) const { return parts_[end.part].kind == Part::Kind::boundary; }
  static std::vector<int> turnable_ports(const Part& part) {
    return part.inside ? std::vector<int>{} : part.with_role(Role::port);
  }

  // Gives each terminal that is wired to a ground or another reference its own copy of that symbol.
  void repeat_references() {
    for (std::size_t i = 0, count = nets_.size(); i < count; ++i) {
      std::vector<End> users = nets_[i].ends;
      const auto reference = std::ranges::find_if(users, [&](End end) { return is_reference(end); });
      if (reference == users.end() || users.size() < 3 || !nets_[i].is_physical()) continue;
      const End original = *reference;
      users.erase(reference);
      nets_[i].ends = {users[0], original};
      for (std::size_t user = 1; user < users.size(); ++user) {
        parts_.push_back(Part(parts_[original.part]));
        if (parts_.back().shape->kind == Shape::Kind::ground) parts_.back().title.clear();
        nets_.push_back({nets_[i].domain, {users[user], {static_cast<int>(parts_.size()) - 1, 0}}});
      }
    }
    s_.index_nets();
  }

  // Puts the first half of the ports on the left and the rest on the right. An open subsystem's follow its
  // boundaries.
  static void face_ports(Part& part) {
    const std::vector<int> ports = part.with_role(Role::port);
    for (std::size_t i = 0; i < ports.size(); ++i) {
      Terminal& port = part.terminals[ports[i]];
      port.side = 2 * i < ports.size() ? Side::left : Side::right;
      if (part.inside) port.side = opposite(part.inside->boundary_for(port)->terminals[0].side);
    }
  }

  // A component with one end on the ground stands upright, with the ground beneath it.
  void stand_on_grounds() {
    for (Part& ground : parts_) {
      if (ground.shape->kind != Shape::Kind::ground || turnable_ports(ground).size() != 1) continue;
      Terminal& pin = ground.terminals[ground.with_role(Role::port)[0]];
      pin.side = Side::top;
      if (pin.net < 0 || nets_[pin.net].ends.size() != 2 || ground.terminals.size() != 1) continue;
      for (const End end : nets_[pin.net].ends) {
        Part& part = parts_[end.part];
        const std::vector<int> ports = turnable_ports(part);
        if (ports.size() > 2) {
          ground.is_attached = part.terminals[part.on(s_.terminal(end).side).back()].order == 0;
          s_.terminal(end).order = ground.is_attached ? 2 : 1;
        }
        if (ports.size() != 2 || !part.shape->is_component() || !is_horizontal(s_.terminal(end).side)) continue;
        for (const int port : ports) part.terminals[port].side = port == end.terminal ? Side::bottom : Side::top;
        ground.is_attached = true;
      }
    }
  }

  // A component also stands upright if it lies across two ports on one side of another part, as a meter does on a
  // bridge.
  void stand_across(Part& part) {
    const std::vector<int> ports = turnable_ports(part);
    if (ports.size() != 2 || !part.shape->is_component() || part.terminals[ports[0]].side != Side::left) return;
    std::vector<End> others;
    for (const int port : ports) {
      const int net = part.terminals[port].net;
      if (net < 0 || nets_[net].ends.size() != 2) return;
      others.push_back(nets_[net].ends[&parts_[nets_[net].ends[0].part] == &part ? 1 : 0]);
    }
    if (others[0].part != others[1].part || s_.terminal(others[0]).side != s_.terminal(others[1]).side) return;
    const bool in_order = others[0].terminal < others[1].terminal;
    part.terminals[ports[0]].side = in_order ? Side::top : Side::bottom;
    part.terminals[ports[1]].side = in_order ? Side::bottom : Side::top;
  }

  // A two-port has `a` on the left and `b` on the right, but is mirrored if it closes a cycle.
  void turn_ports_along_flow() {
    std::vector<Arc> arcs;
    std::vector<std::pair<Terminal*, Terminal*>> ends;
    for (Part& part : parts_) {
      const std::vector<int> ports = turnable_ports(part);
      if (ports.size() != 2) continue;
      Terminal& a = part.terminals[ports[0]];
      Terminal& b = part.terminals[ports[1]];
      if (a.net < 0 || b.net < 0 || a.side != Side::left) continue;
      arcs.push_back({a.net, b.net});
      ends.emplace_back(&a, &b);
    }
    const std::vector<bool> closes = back_arcs(nets_.size(), arcs);
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (closes[i]) std::swap(ends[i].first->side, ends[i].second->side);
    }
  }

  // A one-port becomes the left or right end of a physical line that lacks one. The others hang beneath the line.
  void face_one_ports(const Net& net) {
    if (!net.is_physical()) return;
    std::vector<End> loose;
    bool begun = false;
    bool ended = false;
    for (const End end : net.ends) {
      const Side side = s_.terminal(end).side;
      if (turnable_ports(parts_[end.part]).size() == 1 && side != Side::top) {
        loose.push_back(end);
      } else {
        begun = begun || side == Side::right;
        ended = ended || side == Side::left;
      }
    }
    sort_by(loose, [&](End end) {
      return is_boundary(end) ? 0 : parts_[end.part].shape->kind == Shape::Kind::source ? 1 : 2;
    });
    for (const End end : loose) {
      const bool is_last = end == loose.back() && !ended;
      const bool must_lie_in_line = is_boundary(end) || is_reference(end);
      s_.terminal(end).side = !begun ? Side::right : is_last || must_lie_in_line ? Side::left : Side::top;
      ended = ended || s_.terminal(end).side == Side::left;
      begun = true;
    }
  }

  // A physical network counts as one plant, so that a signal from it to what drives it is feedback.
  void find_feedback() {
    std::vector<int> plant(parts_.size());
    std::iota(plant.begin(), plant.end(), 0);
    for (const Net& net : nets_) {
      if (!net.is_physical()) continue;
      for (const End end : net.ends) {
        const auto [kept, merged] = std::minmax({plant[end.part], plant[net.ends[0].part]});
        std::ranges::replace(plant, merged, kept);
      }
    }
    std::vector<Arc> arcs;
    std::vector<End*> ends;
    for (Net& net : nets_) {
      for (std::size_t i = 1; i < net.ends.size() && !net.is_physical(); ++i) {
        arcs.push_back({plant[net.ends[0].part], plant[net.ends[i].part]});
        ends.push_back(&net.ends[i]);
      }
    }
    // A loop that no source feeds is taken to begin at a sum or an expression, where its error is formed, or else
    // at the block that drives the plant.
    std::vector<int> starts;
    for (int part = 0; part < std::ssize(parts_); ++part) {
      if (parts_[part].shape->kind == Shape::Kind::sum || parts_[part].name.empty()) starts.push_back(part);
    }
    for (const Arc arc : arcs) {
      if (!parts_[arc.to].with_role(Role::port).empty()) starts.push_back(arc.from);
    }
    const std::vector<bool> closes = back_arcs(parts_.size(), arcs, starts);
    for (std::size_t i = 0; i < arcs.size(); ++i) ends[i]->feeds_back = closes[i];
  }

  std::vector<End> readers_of(const Part& part) const {
    std::vector<End> readers;
    for (const int output : part.with_role(Role::output)) {
      const int net = part.terminals[output].net;
      if (net >= 0) readers.insert(readers.end(), nets_[net].ends.begin() + 1, nets_[net].ends.end());
    }
    return readers;
  }

  bool goes_back(End end) const { return end.feeds_back || parts_[end.part].on_feedback_path; }

  // A part lies on a feedback path if all its outputs lead only to feedback inputs or to other such parts.
  void mark_feedback_paths() {
    std::vector<bool> stays(parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      stays[i] =
          parts_[i].kind == Part::Kind::boundary || parts_[i].inside || !parts_[i].with_role(Role::port).empty();
    }
    for (const Net& net : nets_) {
      for (const End end : net.ends) stays[end.part] = stays[end.part] || end.feeds_back;
    }
    const auto only_feeds_back = [&](const Part& part) {
      const std::vector<End> readers = readers_of(part);
      return !readers.empty() && std::ranges::all_of(readers, [&](End end) { return goes_back(end); });
    };
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::size_t i = 0; i < parts_.size(); ++i) {
        if (!stays[i] && !parts_[i].on_feedback_path && only_feeds_back(parts_[i])) {
          changed = parts_[i].on_feedback_path = true;
        }
      }
    }
    // A loop that nothing outside it reads would have no forward path, so some of its parts are returned to that.
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Part& part : parts_) {
        if (part.on_feedback_path || !part.with_role(Role::port).empty() || !only_feeds_back(part)) continue;
        const std::vector<End> readers = readers_of(part);
        if (std::ranges::any_of(readers, &End::feeds_back)) continue;
        for (const End end : readers) changed = std::exchange(parts_[end.part].on_feedback_path, false) || changed;
      }
    }
  }

  // An output whose signal also continues along the forward path is drawn as a label on that wire.
  void write_outputs_on_wires() {
    for (Net& net : nets_) {
      if (net.is_physical() || s_.terminal(net.ends[0]).role != Role::output || is_boundary(net.ends[0])) continue;
      const auto first = net.ends.begin() + 1;
      const auto output = std::find_if(first, net.ends.end(), [&](End end) { return is_boundary(end); });
      const bool goes_on =
          std::any_of(first, net.ends.end(), [&](End end) { return !is_boundary(end) && !goes_back(end); });
      if (output == net.ends.end() || !goes_on || !parts_[output->part].faults.empty()) continue;
      const int gone = output->part;
      s_.terminal(net.ends[0]).wire_label = parts_[gone].title;
      net.ends.erase(output);
      remove_part(gone);
    }
  }

  // An output that is the only forward reader of a signal is placed right at its driver's pin.
  void attach_outputs() {
    for (const Net& net : nets_) {
      const Terminal& source = s_.terminal(net.ends[0]);
      const bool has_room = source.side == Side::right || parts_[net.ends[0].part].on(source.side).size() == 1;
      if (source.role != Role::output || !has_room) continue;
      if (std::count_if(net.ends.begin() + 1, net.ends.end(), [&](End end) { return !goes_back(end); }) != 1) {
        continue;
      }
      for (const End end : net.ends) {
        if (end != net.ends[0] && is_boundary(end) && parts_[end.part].faults.empty()) {
          parts_[end.part].is_attached = true;
        }
      }
    }
  }

  void remove_part(int gone) {
    parts_.erase(parts_.begin() + gone);
    for (Net& net : nets_) {
      for (End& end : net.ends) end.part -= end.part > gone ? 1 : 0;
    }
  }

  // Inputs go on the left and outputs on the right, or the reverse on a feedback path. A signal moves to the top if
  // a port of a component has taken its side.
  void face_signals(Part& part) {
    const auto is_taken = [&](Side side) {
      return part.shape->is_component() && !part.inside &&
             std::ranges::any_of(part.terminals, [&](const Terminal& each) {
               return each.role == Role::port && each.side == side;
             });
    };
    for (Terminal& terminal : part.terminals) {
      if (terminal.role == Role::port) continue;
      const Side side = (terminal.role == Role::input) == part.on_feedback_path ? Side::right : Side::left;
      terminal.side = is_taken(side) ? Side::top : side;
    }
    if (part.shape->kind == Shape::Kind::sum && !part.inside) face_sum(part);
  }

  // An input from an upstream chain of blocks runs straight in, in preference to one from a source block, and
  // feedback enters from below. A sum whose inputs do not fit around a circle is left to be drawn as a box.
  void face_sum(Part& sum) {
    std::vector<int> inputs = sum.with_role(Role::input);
    // A circle has four sides, and the output takes one.
    constexpr std::size_t most_round_inputs = 3;
    if (inputs.size() > most_round_inputs || sum.terminals.size() > inputs.size() + 1) return;
    // Inputs are given their sides in this order.
    constexpr int from_chain = 0;
    constexpr int from_source = 1;
    constexpr int from_feedback = 2;
    const auto rank = [&](int input) {
      const int net = sum.terminals[input].net;
      if (net < 0) return from_source;
      const auto is_here = [&](End end) { return &s_.terminal(end) == &sum.terminals[input]; };
      if (std::ranges::find_if(nets_[net].ends, is_here)->feeds_back) return from_feedback;
      return parts_[nets_[net].ends[0].part].terminals.size() == 1 ? from_source : from_chain;
    };
    sort_by(inputs, rank);
    if (inputs.size() > 1 && rank(inputs[inputs.size() - 2]) == from_feedback) return;
    if (inputs.size() > 1) sum.terminals[inputs[1]].side = Side::top;
    if (inputs.size() == most_round_inputs ||
        (inputs.size() == 2 && (rank(inputs[1]) == from_feedback || sum.terminals[inputs[1]].sign != "+"))) {
      sum.terminals[inputs.back()].side = Side::bottom;
    }
  }

  Schematic& s_;
  std::vector<Part>& parts_;
  std::vector<Net>& nets_;
};

}  // namespace

void arrange(Schematic& schematic) { Arranger(schematic).run(); }

bool rearrange_inputs(Schematic& schematic) {
  // This exceeds any coordinate, so feedback inputs sort after the others.
  constexpr double feedback_order = 1e7;
  // Dividing x by this leaves it only to break ties in y.
  constexpr double tie_break_divisor = 1e3;
  bool changed = false;
  for (Part& part : schematic.parts) {
    const std::vector<int> before = part.on(Side::left);
    const std::vector<int> inputs = part.with_role(Role::input);
    const bool any_order = part.shape == &plain_box() || part.shape->kind == Shape::Kind::sum ||
                           part.shape->kind == Shape::Kind::product;
    if (!any_order || part.inside || !part.with_role(Role::port).empty()) continue;
    for (const int index : inputs) {
      Terminal& input = part.terminals[index];
      if (input.net < 0) continue;
      const std::vector<End>& ends = schematic.nets[input.net].ends;
      const bool feeds_back =
          std::ranges::any_of(ends, [&](End end) { return end.feeds_back && &schematic.terminal(end) == &input; });
      const Point source = schematic.pin(ends[0]).tip() - part.at;
      // Feedback comes round from below, so the innermost loop takes the lowest pin. Of two drivers at the same
      // height, the farther one passes above.
      input.order = feeds_back ? feedback_order - std::abs(source.x) - std::abs(source.y)
                               : source.y + source.x / tie_break_divisor;
      const bool is_free = part.on(opposite(input.side)).empty();
      if (is_horizontal(input.side) || feeds_back || !is_free || source.y * outwards(input.side).y >= 0) continue;
      input.side = opposite(input.side);
      changed = true;
    }
    changed = changed || part.on(Side::left) != before || (part.on_feedback_path && inputs.size() > 1);
  }
  return changed;
}

}  // namespace sensim::drawing
