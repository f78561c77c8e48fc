#include "report/drawing/wiring.hpp"

#include <functional>
#include <utility>

#include "report/sort_by.hpp"

namespace sensim::drawing {

using Role = Terminal::Role;

int Wiring::add_part(Part part) {
  budget_.add_part();
  parts.push_back(std::move(part));
  return static_cast<int>(parts.size()) - 1;
}

Wiring::Node Wiring::add_node(std::optional<End> end, std::string name) {
  const auto node = static_cast<Node>(nodes_.size());
  nodes_.push_back({end, std::move(name), {}, node, {node}});
  return node;
}

Wiring::Node Wiring::terminal(int part, const Terminal& wanted) {
  const auto [entry, fresh] = by_terminal_.try_emplace({part, wanted.name, wanted.role});
  if (fresh) {
    entry->second = add_node(End{part, static_cast<int>(parts[part].terminals.size())}, {});
    parts[part].terminals.push_back(wanted);
  }
  return entry->second;
}

bool Wiring::has_terminal(int part, const std::string& name) const {
  return std::ranges::any_of(std::array{Role::input, Role::output, Role::port}, [&](Role role) {
    return by_terminal_.contains({part, name, role});
  });
}

Wiring::Node Wiring::named_signal(const std::string& name) {
  const auto [entry, fresh] = by_name_.try_emplace(name);
  if (fresh) entry->second = add_node(std::nullopt, name);
  return entry->second;
}

void Wiring::join(Node a, Node b) {
  const Node root = nodes_[a].root;
  if (root == nodes_[b].root) return;
  for (const Node member : std::exchange(nodes_[nodes_[b].root].members, {})) {
    nodes_[member].root = root;
    nodes_[root].members.push_back(member);
  }
}

std::vector<End> Wiring::ends_at(Node node) {
  std::vector<End> ends;
  for (const Node each : nodes_[nodes_[node].root].members) {
    if (nodes_[each].end) ends.push_back(*nodes_[each].end);
  }
  return ends;
}

bool Wiring::is_driven(Node node) {
  return std::ranges::any_of(ends_at(node),
                             [&](End end) { return parts[end.part].terminals[end.terminal].role == Role::output; });
}

Schematic Wiring::finish() && {
  Schematic schematic{std::move(parts)};
  for (const Entry& root : nodes_) {
    Net net{.ends = root.members.empty() ? std::vector<End>{} : ends_at(root.root)};
    if (net.ends.size() < 2) continue;
    sort_by(net.ends, [&](End end) { return schematic.terminal(end).role != Role::output; });
    Terminal& first = schematic.terminal(net.ends[0]);
    if (first.role == Role::port) net.domain = "unknown";
    const auto bears = [&](const std::string& name) {
      return std::ranges::any_of(net.ends, [&](End end) {
        return schematic.parts[end.part].name == name || schematic.terminal(end).name == name;
      });
    };
    for (const Node node : root.members) {
      if (!nodes_[node].domain.empty()) net.domain = nodes_[node].domain;
      if (!nodes_[node].name.empty() && first.role == Role::output && !bears(nodes_[node].name)) {
        first.wire_label = nodes_[node].name;
      }
    }
    schematic.nets.push_back(std::move(net));
  }
  schematic.index_nets();

  const auto is_idle = [](const Terminal& terminal) { return terminal.net < 0 && !terminal.is_needed; };
  for (const Part& part : schematic.parts) {
    if (std::ranges::count_if(part.terminals, std::not_fn(is_idle)) > Budget::most_pins) {
      throw TooLarge("a block in a drawing has at most " + std::to_string(Budget::most_pins) + " pins");
    }
  }
  for (Net& net : schematic.nets) {
    for (End& end : net.ends) {
      const std::vector<Terminal>& terminals = schematic.parts[end.part].terminals;
      end.terminal -= static_cast<int>(std::count_if(terminals.begin(), terminals.begin() + end.terminal, is_idle));
    }
  }
  for (Part& part : schematic.parts) std::erase_if(part.terminals, is_idle);
  return schematic;
}

}  // namespace sensim::drawing
