#include "report/drawing/blocks.hpp"

#include <fmt/core.h>

#include "report/drawing/appearance.hpp"

namespace sensim::drawing {
namespace {

using Role = Terminal::Role;

// A row with more blocks than this is drawn as one part where possible, which trades detail for size.
constexpr std::size_t longest_row = 6;

std::string element_name(const std::string& name, int element) {
  return element == 0 ? name : fmt::format("{}({})", name, element);
}

}  // namespace

std::optional<Path> split_path(const Syntax& syntax) {
  if (syntax.kind == Syntax::Kind::name) return Path{&syntax};
  const bool is_element = syntax.kind == Syntax::Kind::call && syntax.children.size() == 2;
  if (syntax.kind != Syntax::Kind::member && !is_element) return std::nullopt;
  std::optional<Path> path = split_path(syntax.children[0]);
  if (!path) return path;
  if (!is_element) {
    path->within += (path->within.empty() ? "" : ".") + syntax.text;
  } else if (path->within.empty()) {
    path->element = &syntax.children[1];
  } else {
    path->within += fmt::format("({})", syntax.children[1].where.text());
  }
  return path;
}

Blocks::Blocks(SharedState& shared, InstanceId level, Wiring& wiring)
    : shared_(shared), e_(shared.elaborator), level_(level), definition_(e_.definition(level)), wiring_(wiring) {
  for (const Member* member : definition_.all(Member::Kind::block)) add_block(*member);
}

void Blocks::mark(int part, const Diagnostic& fault) {
  const int number = shared_.fault_number(fault);
  std::vector<int>& faults = wiring_.parts[part].faults;
  if (std::ranges::count(faults, number) == 0) faults.push_back(number);
}

bool Blocks::is_stacked(const std::string& name) const {
  return by_name_.contains(name) && blocks_.at(by_name_.at(name)).stacked > 0;
}

// A row cannot be drawn as one part if a `for` wires its elements to other blocks.
bool Blocks::can_stack(const Member& row) const {
  return std::ranges::none_of(definition_.connections, [&](const Repeated<WireSyntax>& wire) {
    const auto in_row = std::ranges::count_if(wire.item.ends, [&](const Syntax& end) {
      const std::optional<Path> path = split_path(end);
      return path && path->head->text == row.name;
    });
    return !wire.ranges.empty() && in_row > 0 && in_row < std::ssize(wire.item.ends);
  });
}

void Blocks::add_block(const Member& member) {
  Block block{.member = &member, .written = &definition_.yaml.at("blocks").at(member.name)};
  std::vector<int> elements;
  try {
    block.type = &definition_.type_of(member);
    elements = e_.elements(level_, member);
  } catch (const InputError& error) {
    add_part(block);
    mark(by_name_.at(member.name), error.diagnostic());
    return;
  }
  if (elements.size() > longest_row && can_stack(member)) {
    block.stacked = elements.back();
    elements.resize(1);
  }
  for (const int element : elements) {
    block.element = element;
    block.instance = e_.instance_of({level_, &member, element});
    add_part(block);
  }
}

void Blocks::add_part(Block block) {
  const Member& member = *block.member;
  const std::string& shown = member.label.empty() ? member.name : member.label;
  const int index = wiring_.add_part({
      .name = element_name(member.name, block.stacked > 0 ? 0 : block.element),
      .title =
          block.stacked > 0 ? fmt::format("{} × {}", shown, block.stacked) : element_name(shown, block.element),
      .row = member.count ? member.name : "",
  });
  Part& part = wiring_.parts[index];
  by_name_[part.name] = index;
  try {
    if (block.type != nullptr && block.stacked == 0) add_terminals(index, block);
    if (block.instance != no_index) {
      block.in_formula = set_appearance(part, e_, block.instance, shared_.with_values);
    }
  } catch (const InputError& error) {
    mark(index, error.diagnostic());
  }
  if (block.stacked > 0 && part.shape->is_component()) part.shape = &plain_box();
  if (part.shape == &plain_box() && part.text.empty()) part.text = {member.type};
  if (block.instance != no_index) part.loops = shared_.loops[e_.model.path_of(block.instance)];
  blocks_[index] = std::move(block);
}

void Blocks::add_terminals(int part, const Block& block) {
  const bool shows_all = block.type->yaml.find("symbol") == nullptr;
  for (const Member& member : block.type->members) {
    if (member.kind == Member::Kind::port) {
      const Wiring::Node port =
          wiring_.terminal(part, {.name = member.name, .role = Role::port, .is_needed = true});
      wiring_.set_domain(port, member.type);
    }
    if ((member.kind != Member::Kind::input && member.kind != Member::Kind::output) ||
        (member.count && block.instance == no_index)) {
      continue;
    }
    const bool is_input = member.kind == Member::Kind::input;
    const bool is_needed = is_input ? !member.value && block.member->find_argument(member.name) == nullptr
                                    : shows_all || block.type->all(Member::Kind::port).empty();
    for (const int element : member.count ? e_.elements(block.instance, member) : std::vector{0}) {
      const bool is_set = is_input && block.instance != no_index &&
                          (e_.setting_for({block.instance, &member, element}) != nullptr ||
                           e_.setting_for({level_, block.member, block.element}) != nullptr);
      wiring_.terminal(part, {.name = element == 0 ? member.name : member.name + std::to_string(element),
                              .role = is_input ? Role::input : Role::output,
                              .is_in_row = element != 0,
                              .is_needed = is_needed && !is_set});
    }
  }
}

int Blocks::part_at(const Path& path, const Scope& scope) {
  const std::string& name = path.head->text;
  if (by_name_.contains(name)) return by_name_.at(name);
  const std::string full = element_name(name, path.element != nullptr ? e_.integer(*path.element, scope) : 0);
  if (by_name_.contains(full)) return by_name_.at(full);
  const int part = by_name_[full] = wiring_.add_part({.name = full, .title = full, .text = {"?"}});
  blocks_[part] = {};
  mark(part, {path.head->where, fmt::format("the diagram has no block '{}'", full),
              suggest(name, definition_.member_names())});
  return part;
}

Terminal Blocks::default_terminal(int part, Use use, const Syntax& syntax) {
  const Block& block = blocks_.at(part);
  const bool is_port = use == Use::entered || use == Use::left;
  const Role role = is_port ? Role::port : use == Use::read ? Role::output : Role::input;
  const Member::Kind kind = is_port            ? Member::Kind::port
                            : use == Use::read ? Member::Kind::output
                                               : Member::Kind::input;
  const std::string usual = use == Use::entered ? "a" : use == Use::left ? "b" : use == Use::read ? "y" : "u";
  if (block.instance == no_index && block.type == nullptr) return {usual, role};
  if (block.instance == no_index || is_port) {
    const std::vector<const Member*> members = block.type->all(kind);
    if (members.size() == 1 || (!is_port && !members.empty())) return {members[0]->name, role};
    if (std::ranges::count(members, usual, &Member::name) == 1) return {usual, role};
    refuse(syntax.where,
           fmt::format("'{}' has {}", syntax.where.text(), count_of(members.size(), kind_name(kind))));
  }
  const Reference only = e_.only(kind, {level_, block.member, block.element}, {&syntax.where, level_});
  return {only.member->name + (only.element == 0 ? "" : std::to_string(only.element)), role};
}

Wiring::Node Blocks::terminal_at(const Syntax& syntax, Use use, const Scope& scope) {
  const Path path = *split_path(syntax);
  const int part = part_at(path, scope);
  const Block& block = blocks_.at(part);
  const bool is_port = use == Use::entered || use == Use::left;
  Terminal terminal{path.within, is_port ? Role::port : use == Use::read ? Role::output : Role::input};
  try {
    if (path.within.empty()) {
      terminal = default_terminal(part, use, syntax);
    } else if (block.instance != no_index) {
      const std::optional<Reference> named = e_.resolve(syntax, scope);
      const bool is_own = named && e_.model.instances[named->owner].parent == level_;
      const Member::Kind kind = is_own && named->field == nullptr ? named->member->kind : Member::Kind::variable;
      if (kind == Member::Kind::input && !is_port) terminal.role = Role::input;
      if (kind == Member::Kind::input || kind == Member::Kind::output) {
        terminal.name = named->member->name + (named->element == 0 ? "" : std::to_string(named->element));
      }
      terminal.is_tap = kind != (is_port                        ? Member::Kind::port
                                 : terminal.role == Role::input ? Member::Kind::input
                                                                : Member::Kind::output);
    }
  } catch (const InputError& error) {
    mark(part, error.diagnostic());
    terminal.is_tap = true;
    if (terminal.name.empty()) terminal.name = "?";
  }
  // Once a wire taps something inside the block, its unwired outputs are hidden, as they would only dangle.
  for (Terminal& each : wiring_.parts[part].terminals) {
    each.is_needed &= !terminal.is_tap || each.role != Role::output;
  }
  if (block.stacked == 0) return wiring_.terminal(part, terminal);

  const Member* port = is_port ? block.type->find(terminal.name) : nullptr;
  if (path.element != nullptr) {
    terminal.name = fmt::format("({}).{}", e_.integer(*path.element, scope), terminal.name);
  }
  terminal.is_tap = true;
  const Wiring::Node node = wiring_.terminal(part, terminal);
  if (port != nullptr) wiring_.set_domain(node, port->type);
  return node;
}

}  // namespace sensim::drawing
