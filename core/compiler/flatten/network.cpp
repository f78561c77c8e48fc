#include "core/compiler/flatten/network.hpp"

#include <fmt/core.h>

namespace sensim {

int Network::end_of(const Syntax& path, const char* side, const Location& link, const Scope& scope) {
  const Origin origin = scope.at(path.where);
  std::optional<Reference> port = e_.resolve(path, scope);
  if (!port) e_.translate(path, scope);
  if (port && port->member->kind == Member::Kind::block && (!port->member->count || port->element != 0)) {
    const InstanceId block = e_.instance_of(*port);
    const std::vector<const Member*>& ports = e_.interface_of(block).ports;
    const Member* chosen = ports.size() == 1 ? ports[0] : e_.definition(block).find(side);
    if (chosen == nullptr || chosen->kind != Member::Kind::port) {
      std::vector<std::string> names;
      names.reserve(ports.size());
      for (const Member* each : ports) names.push_back(fmt::format("{}.{}", path.where.text(), each->name));
      e_.model.refuse(
          origin, fmt::format("'{}' has {}", path.where.text(), count_of(ports.size(), "physical port")),
          ports.empty() ? "A signal is carried by '->'." : fmt::format("Name one of {}.", list_of(names)));
    }
    port = {block, chosen};
  }
  if (!port || port->member->kind != Member::Kind::port || port->field != nullptr) {
    const bool row = port && port->member->count && port->element == 0;
    e_.model.refuse(origin, fmt::format("'{}' is not a physical port", path.where.text()),
                    row ? fmt::format("It is a row: pick one, as in {}(1).", path.where.text())
                        : "A signal is carried by '->'.");
  }
  if (port->owner != instance_ && e_.model.instances[port->owner].parent != instance_) {
    e_.model.refuse(origin, "this port lies inside a subsystem", "Give the subsystem a port, and join that.");
  }
  const auto [entry, fresh] = end_by_variable_.try_emplace(e_.variable_of(*port), static_cast<int>(ends_.size()));
  if (fresh) {
    ends_.push_back({entry->first, &e_.definition(port->owner).domain_of(*port->member), port->owner == instance_,
                     &link, entry->second});
  }
  return entry->second;
}

int Network::node_of(int end) {
  while (ends_[end].parent != end) end = ends_[end].parent = ends_[ends_[end].parent].parent;
  return end;
}

void Network::join(const Syntax& from, const Syntax& to, const Location& link, const Scope& scope) {
  const int a = node_of(end_of(from, "b", link, scope));
  const int b = node_of(end_of(to, "a", link, scope));
  if (ends_[a].domain != ends_[b].domain) {
    e_.model.refuse(scope.at(link),
                    fmt::format("'{}' is {} and '{}' is {}", from.where.text(), ends_[a].domain->name,
                                to.where.text(), ends_[b].domain->name),
                    "Join ports of one domain, or put a block that has both between them.");
  }
  ends_[std::max(a, b)].parent = std::min(a, b);
}

void Network::seal_if_open(const Reference& port) {
  const VariableId first = e_.variable_of(port);
  if (port.owner != instance_ && end_by_variable_.contains(first)) return;
  const Domain& domain = e_.definition(port.owner).domain_of(*port.member);
  const Origin origin{port.owner == instance_ ? &port.member->where : &e_.model.instances[port.owner].block->where,
                      instance_};
  for (std::size_t flow = domain.potentials; flow < domain.fields.size(); ++flow) {
    e_.model.equations.push_back({e_.graph.variable(first + static_cast<int>(flow)), origin});
  }
  const std::string name = e_.model.name_of(first);
  e_.model.warnings.push_back(
      e_.model.blame(origin, fmt::format("the port '{}' is open, so it is sealed", name.substr(0, name.rfind('.'))),
                     "Join it with '--'."));
}

void Network::write_equations() {
  Graph& graph = e_.graph;
  std::vector<EquationId> balances(ends_.size());  // the first flow equation of each node
  for (int i = 0; i < static_cast<int>(ends_.size()); ++i) {
    const End& end = ends_[i];
    const int node = node_of(i);
    const int potentials = static_cast<int>(end.domain->potentials);
    if (node == i) balances[i] = static_cast<EquationId>(e_.model.equations.size());
    for (int k = 0; k < potentials; ++k) {
      const Expr difference = graph.subtract(graph.variable(end.first + k), graph.variable(ends_[node].first + k));
      e_.model.equations.push_back({difference, {end.link, instance_}});
      Expr& balance = e_.model.equations[balances[node] + k].residual;
      balance = graph.make(end.own ? Op::subtract : Op::add, balance, graph.variable(end.first + potentials + k));
    }
  }
}

}  // namespace sensim
