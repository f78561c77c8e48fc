// The conventions of schematics, settled before anything has a place.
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

// Which arcs close a cycle. The search starts from the nodes that no arc enters, then from `starts`, then anywhere.
std::vector<bool> closing_arcs(std::size_t nodes, const std::vector<Arc>& arcs,
                               const std::vector<int>& starts = {}) {
  std::vector<std::vector<std::size_t>> leaving(nodes);
  std::vector<bool> entered(nodes);
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    leaving[arcs[i].from].push_back(i);
    if (arcs[i].from != arcs[i].to) entered[arcs[i].to] = true;
  }
  // Of two readers of one signal, that which feeds the other comes first.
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
    find_returning_parts();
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
        if (ports.size() != 2 || !part.shape->stands_free() || !is_horizontal(s_.terminal(end).side)) continue;
        for (const int port : ports) part.terminals[port].side = port == end.terminal ? Side::bottom : Side::top;
        ground.is_attached = true;
      }
    }
  }

  // So does one that lies across two ports on one side of another part, as a meter does on a bridge.
  void stand_across(Part& part) {
    const std::vector<int> ports = turnable_ports(part);
    if (ports.size() != 2 || !part.shape->stands_free() || part.terminals[ports[0]].side != Side::left) return;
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

  // Two-ports run from a to b, unless that closes a ring.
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
    const std::vector<bool> closes = closing_arcs(nets_.size(), arcs);
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (closes[i]) std::swap(ends[i].first->side, ends[i].second->side);
    }
  }

  // One-ports begin and end a line where nothing else does. The others hang from it.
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
    // A loop that has no source begins where its error is formed, or else at what drives the plant.
    std::vector<int> starts;
    for (int part = 0; part < std::ssize(parts_); ++part) {
      if (parts_[part].shape->kind == Shape::Kind::sum || parts_[part].name.empty()) starts.push_back(part);
    }
    for (const Arc arc : arcs) {
      if (!parts_[arc.to].with_role(Role::port).empty()) starts.push_back(arc.from);
    }
    const std::vector<bool> closes = closing_arcs(parts_.size(), arcs, starts);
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

  bool goes_back(End end) const { return end.feeds_back || parts_[end.part].returns; }

  // These are the parts whose signals go nowhere but back.
  void find_returning_parts() {
    std::vector<bool> stays(parts_.size());
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      stays[i] =
          parts_[i].kind == Part::Kind::boundary || parts_[i].inside || !parts_[i].with_role(Role::port).empty();
    }
    for (const Net& net : nets_) {
      for (const End end : net.ends) stays[end.part] = stays[end.part] || end.feeds_back;
    }
    const auto only_returns = [&](const Part& part) {
      const std::vector<End> readers = readers_of(part);
      return !readers.empty() && std::ranges::all_of(readers, [&](End end) { return goes_back(end); });
    };
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::size_t i = 0; i < parts_.size(); ++i) {
        if (!stays[i] && !parts_[i].returns && only_returns(parts_[i])) changed = parts_[i].returns = true;
      }
    }
    // A loop with no way out would be all feedback and no forward path.
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Part& part : parts_) {
        if (part.returns || !part.with_role(Role::port).empty() || !only_returns(part)) continue;
        const std::vector<End> readers = readers_of(part);
        if (std::ranges::any_of(readers, &End::feeds_back)) continue;
        for (const End end : readers) changed = std::exchange(parts_[end.part].returns, false) || changed;
      }
    }
  }

  // An output that merely watches a wire of the forward path becomes the name of that wire.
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

  void face_signals(Part& part) {
    const auto is_taken = [&](Side side) {
      return part.shape->stands_free() && !part.inside &&
             std::ranges::any_of(part.terminals, [&](const Terminal& each) {
               return each.role == Role::port && each.side == side;
             });
    };
    for (Terminal& terminal : part.terminals) {
      if (terminal.role == Role::port) continue;
      const Side side = (terminal.role == Role::input) == part.returns ? Side::right : Side::left;
      terminal.side = is_taken(side) ? Side::top : side;
    }
    if (part.shape->kind == Shape::Kind::sum && !part.inside) face_sum(part);
  }

  // The input that has come the longest way runs straight in, and feedback enters from below. A sum with
  // more than that has room for becomes a box.
  void face_sum(Part& sum) {
    std::vector<int> inputs = sum.with_role(Role::input);
    if (inputs.size() > 3 || sum.terminals.size() > inputs.size() + 1) return;
    const auto rank = [&](int input) {
      const int net = sum.terminals[input].net;
      if (net < 0) return 1;
      const auto is_here = [&](End end) { return &s_.terminal(end) == &sum.terminals[input]; };
      if (std::ranges::find_if(nets_[net].ends, is_here)->feeds_back) return 2;
      return parts_[nets_[net].ends[0].part].terminals.size() == 1 ? 1 : 0;
    };
    sort_by(inputs, rank);
    if (inputs.size() > 1 && rank(inputs[inputs.size() - 2]) == 2) return;
    if (inputs.size() > 1) sum.terminals[inputs[1]].side = Side::top;
    if (inputs.size() == 3 ||
        (inputs.size() == 2 && (rank(inputs[1]) == 2 || sum.terminals[inputs[1]].sign != "+"))) {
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
      // Feedback comes round from below, so the innermost loop takes the lowest pin. Of two sources on one level,
      // the farther passes above.
      input.order = feeds_back ? 1e7 - std::abs(source.x) - std::abs(source.y) : source.y + source.x / 1e3;
      const bool is_free = part.on(opposite(input.side)).empty();
      if (is_horizontal(input.side) || feeds_back || !is_free || source.y * outwards(input.side).y >= 0) continue;
      input.side = opposite(input.side);
      changed = true;
    }
    changed = changed || part.on(Side::left) != before || (part.returns && inputs.size() > 1);
  }
  return changed;
}

}  // namespace sensim::drawing
