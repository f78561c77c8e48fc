// Creates instances and variables, and resolves the paths that name them.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/compiler/flatten/elaborator.hpp"
#include "core/language/library.hpp"

namespace sensim {
namespace {

void check_arguments(const FlatModel& model, const Member& block, const Definition& type, InstanceId owner) {
  for (const Argument& argument : block.arguments) {
    const Member* member = type.find(argument.name);
    if (member != nullptr &&
        (member->kind == Member::Kind::parameter || (member->kind == Member::Kind::input && !member->count))) {
      continue;
    }
    const Member* row = type.find(argument.name.substr(0, argument.name.find_last_not_of("0123456789") + 1));
    if (member == nullptr && row != nullptr && row->kind == Member::Kind::input && row->count) continue;
    std::vector<std::string> known;
    for (const Member& each : type.members) {
      if (each.kind == Member::Kind::parameter || (each.kind == Member::Kind::input && !each.count)) {
        known.push_back(each.name);
      }
    }
    model.refuse({&argument.where, owner}, fmt::format("'{}' has no parameter '{}'", type.name, argument.name),
                 suggest(argument.name, known));
  }
}

}  // namespace

Value Value::list(std::vector<Value> values) {
  return {.shape = Shape::list, .items = std::make_shared<std::vector<Value>>(std::move(values))};
}

Scope Scope::with(std::string_view name, int value) const {
  Scope inner = *this;
  inner.indices.emplace_back(name, value);
  return inner;
}

Scope Scope::without_events() const {
  Scope inner = *this;
  inner.no_events = true;
  return inner;
}

Elaborator::Elaborator(FlatModel& flat, const FlattenOptions& options)
    : model(flat), graph(flat.graph), units(flat), budget(flat, options.interruption), options_(options) {
  add_instance({flat.diagram.get()});
  for (const Setting& setting : options.settings) {
    const std::string last = setting.path.substr(setting.path.rfind('.') + 1);
    settings_.emplace(last.substr(0, last.find('(')), &setting);
    if (!setting.tunable) continue;
    tunable_ids_[&setting] = static_cast<int>(model.tunables.size());
    model.tunables.push_back({setting.path});
  }
}

InstanceId Elaborator::add_instance(const Instance& instance) {
  model.instances.push_back(instance);
  first_slots_.push_back(slots_.size());
  slots_.resize(slots_.size() + instance.definition->members.size());
  return static_cast<InstanceId>(model.instances.size()) - 1;
}

const Interface& Elaborator::interface_of(InstanceId instance) {
  const Definition& type = definition(instance);
  const auto [entry, fresh] = interfaces_.try_emplace(&type);
  Interface& found = entry->second;
  if (fresh) {
    found = {type.all(Member::Kind::input), type.all(Member::Kind::output), type.all(Member::Kind::port)};
    for (const Member* output : found.outputs) found.outputs_by_name.emplace(output->name, output);
  }
  return found;
}

const Argument* Elaborator::find_argument(const Member& block, std::string_view name) {
  constexpr std::size_t most_searched = 16;  // so few are found sooner without an index
  if (block.arguments.size() <= most_searched) return block.find_argument(name);
  const auto [entry, fresh] = arguments_.try_emplace(&block);
  if (fresh) {
    for (const Argument& argument : block.arguments) entry->second.emplace(argument.name, &argument);
  }
  const auto found = entry->second.find(name);
  return found == entry->second.end() ? nullptr : found->second;
}

Elaborator::Slot Elaborator::slot(InstanceId owner, const Member& member) {
  const std::size_t at = first_slots_[owner] + (&member - definition(owner).members.data());
  if (slots_[at].first != no_index) return slots_[at];
  if (slots_[at].busy) {
    model.refuse({&member.where, owner}, fmt::format("'{}' is defined in terms of itself", member.name),
                 "Give it, or one of the names that it uses, a value of its own.");
  }
  slots_[at].busy = true;
  const int count = member.count ? integer(*member.count, {owner}) : no_index;
  if (member.count && count < 0) model.refuse({&member.count->where, owner}, "a count cannot be negative");
  const int first = make_members(owner, member, count);
  return slots_[at] = {first, count};
}

int Elaborator::make_members(InstanceId owner, const Member& member, int count) {
  const Origin origin{&member.where, owner};
  if (member.kind == Member::Kind::parameter) {
    Value value = make_parameter(owner, member);
    parameters_.push_back(std::move(value));
    return static_cast<int>(parameters_.size()) - 1;
  }
  const int first_element = count == no_index ? 0 : 1;
  const int last_element = std::max(count, 0);
  if (member.kind == Member::Kind::block) {
    const Definition*& type = types_[&member];
    if (type == nullptr) {
      type = &definition(owner).type_of(member);
      check_arguments(model, member, *type, owner);
    }
    int depth = 0;
    for (InstanceId at = owner; at != no_index; at = model.instances[at].parent) ++depth;
    if (depth > Budget::deepest_hierarchy) {
      refuse(member.type_where,
             fmt::format("blocks nest deeper than {} levels, which is the limit", Budget::deepest_hierarchy),
             fmt::format("See whether '{}' contains itself.", member.type));
    }
    const std::size_t made = last_element + 1 - first_element;
    budget.require_room_for(made, *type, origin);
    budget.add_parts(made * (type->members.size() + 1), origin);
    const auto first = static_cast<int>(model.instances.size());
    for (int element = first_element; element <= last_element; ++element) {
      add_instance({type, &member, owner, element});
    }
    return first;
  }

  budget.add_parts(
      member.kind == Member::Kind::port ? definition(owner).domain_of(member).fields.size() : std::max(count, 1),
      origin);
  const auto first = static_cast<int>(model.variables.size());
  unit_unknowns_.resize(first, no_index);
  if (member.kind == Member::Kind::port) {
    for (const Member& field : definition(owner).domain_of(member).fields) {
      model.variables.push_back(
          {.member = &member, .field = &field, .instance = owner, .dimension = field.unit->dimension});
    }
    return first;
  }
  for (int element = first_element; element <= last_element; ++element) {
    model.variables.push_back({.member = &member, .instance = owner, .element = element});
    if (member.unit) model.variables.back().dimension = member.unit->dimension;
    unit_unknowns_.push_back(member.unit ? no_index : units.fresh().factors[0].unknown);
  }
  return first;
}

std::vector<int> Elaborator::elements(InstanceId owner, const Member& member) {
  const int count = slot(owner, member).count;
  std::vector<int> all(count == no_index ? 1 : count);
  for (int i = 0; i < count; ++i) all[i] = i + 1;
  return all;
}

InstanceId Elaborator::instance_of(const Reference& block) {
  return slot(block.owner, *block.member).first + std::max(block.element - 1, 0);
}

VariableId Elaborator::variable_of(const Reference& reference) {
  VariableId variable = slot(reference.owner, *reference.member).first + std::max(reference.element - 1, 0);
  while (reference.field != nullptr && model.variables[variable].field != reference.field) ++variable;
  return variable;
}

Value Elaborator::variable_value(VariableId variable) const {
  const Variable& named = model.variables[variable];
  const std::optional<Unit>& unit = (named.field != nullptr ? named.field : named.member)->unit;
  if (!unit) return {graph.variable(variable), {{}, {{unit_unknowns_[variable], 1}}}};
  return {.expr = graph.variable(variable), .unit = {unit->dimension}, .stated = true, .turn = unit->turn};
}

const Value& Elaborator::parameter(InstanceId owner, const Member& member) {
  const int at = slot(owner, member).first;
  return parameters_[at];
}

bool Elaborator::is_list_parameter(InstanceId owner, const Member& member) {
  // Within its own definition, as in `max: max(a, b)`, the name means the function.
  const bool busy = slots_[first_slots_[owner] + (&member - definition(owner).members.data())].busy;
  return !busy && parameter(owner, member).shape == Value::Shape::list;
}

InstanceId Elaborator::environment(InstanceId from) {
  static const Member unstated{Member::Kind::block, "env"};
  while (from != 0 && !definition(from).environment) from = model.instances[from].parent;
  const auto [entry, fresh] = environments_.try_emplace(from);
  if (fresh) {
    const Member& block = definition(from).environment ? *definition(from).environment : unstated;
    const Definition& prelude = model.diagram->library->prelude();
    check_arguments(model, block, prelude, from);
    entry->second = add_instance({&prelude, &block, from});
  }
  return entry->second;
}

std::optional<Reference> Elaborator::find_member(InstanceId owner, const std::string& name, bool from_outside) {
  const Definition& type = definition(owner);
  if (const Member* found = type.find(name)) {
    if (from_outside && found->kind != Member::Kind::output) {
      const auto& outputs = interface_of(owner).outputs_by_name;
      if (const auto output = outputs.find(name); output != outputs.end()) found = output->second;
    }
    return Reference{owner, found};
  }
  // The name `in2` is short for `in(2)`.
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const Member* row = type.find(name.substr(0, digits));
  int element = 0;
  std::from_chars(name.data() + digits, name.data() + name.size(), element);
  if (row == nullptr || !row->count || element < 1 || element > slot(owner, *row).count) return std::nullopt;
  return Reference{owner, row, element};
}

Reference Elaborator::inside(const Reference& outer, const Syntax& path, const Scope& scope) {
  const Member& member = *outer.member;
  const Origin origin = scope.at(path.where);
  if (member.count && outer.element == 0) {
    model.refuse(origin, fmt::format("'{}' is a row", member.name),
                 fmt::format("Pick one, as in {}(1).", member.name));
  }
  std::vector<std::string> known;
  if (member.kind == Member::Kind::block) {
    const InstanceId block = instance_of(outer);
    if (const std::optional<Reference> found = find_member(block, path.text, true)) return *found;
    for (const Member& each : definition(block).members) {
      for (const int element : each.kind == Member::Kind::input ? elements(block, each) : std::vector{0}) {
        known.push_back(element == 0 ? each.name : each.name + std::to_string(element));
      }
    }
  } else if (member.kind == Member::Kind::port && outer.field == nullptr) {
    for (const Member& field : definition(outer.owner).domain_of(member).fields) {
      if (field.name == path.text) return {outer.owner, &member, 0, &field};
      known.push_back(field.name);
    }
  }
  model.refuse(origin, fmt::format("'{}' has no '{}'", path.children[0].where.text(), path.text),
               suggest(path.text, known));
}

std::optional<Reference> Elaborator::resolve(const Syntax& path, const Scope& scope) {
  if (path.kind == Syntax::Kind::name) {
    const bool is_index =
        std::ranges::any_of(scope.indices, [&](const auto& index) { return index.first == path.text; });
    return is_index ? std::nullopt : find_member(scope.instance, path.text, false);
  }
  if (path.kind != Syntax::Kind::member && path.kind != Syntax::Kind::call) return std::nullopt;
  const Budget::Term term(budget, scope.at(path.where));
  const Syntax& head = path.children[0];
  std::optional<Reference> outer = resolve(head, scope);

  if (path.kind == Syntax::Kind::call) {
    if (!outer || !outer->member->count || outer->element != 0 || path.children.size() != 2) return std::nullopt;
    const int count = slot(outer->owner, *outer->member).count;
    outer->element = integer(path.children[1], scope);
    if (outer->element < 1 || outer->element > count) {
      model.refuse(scope.at(path.where), fmt::format("'{}' has no element {}", head.where.text(), outer->element),
                   fmt::format("Its elements are 1 to {}.", count));
    }
    return outer;
  }
  if (outer) return inside(*outer, path, scope);
  if (head.kind != Syntax::Kind::name || head.text != "env") {
    translate(head, scope);
    model.refuse(scope.at(path.where), fmt::format("'{}' has no parts", head.where.text()));
  }
  const InstanceId ambient = environment(scope.instance);
  if (const std::optional<Reference> found = find_member(ambient, path.text, true)) return found;
  model.refuse(scope.at(path.where), fmt::format("the environment has no '{}'", path.text),
               suggest(path.text, definition(ambient).member_names()));
}

Reference Elaborator::only(Member::Kind kind, const Reference& reference, Origin origin) {
  if (reference.member->kind != Member::Kind::block || (reference.member->count && reference.element == 0)) {
    return reference;
  }
  const InstanceId block = instance_of(reference);
  std::vector<Reference> all;
  std::vector<Reference> needed;
  std::vector<std::string> names;
  for (const Member* member :
       kind == Member::Kind::input ? interface_of(block).inputs : interface_of(block).outputs) {
    for (const int element : elements(block, *member)) {
      all.push_back({block, member, element});
      if (kind == Member::Kind::input && !member->value) needed.push_back(all.back());
      names.push_back(
          fmt::format("{}.{}{}", origin.where->text(), member->name, element == 0 ? "" : std::to_string(element)));
    }
  }
  if (all.size() == 1 || needed.size() == 1) return all.size() == 1 ? all[0] : needed[0];
  if (all.empty()) {
    model.refuse(origin, fmt::format("'{}' has no {}", origin.where->text(), kind_name(kind)),
                 {"Physical ports are joined with '--'. {} shows what it has.",
                  {{.operation = "blocks", .key = "type", .values = {definition(block).name}}}});
  }
  model.refuse(origin, fmt::format("'{}' has {}", origin.where->text(), count_of(all.size(), kind_name(kind))),
               fmt::format("Name one of {}.", list_of(names)));
}

Value Elaborator::value_of(const Reference& reference, Origin origin) {
  const Member& member = *reference.member;
  if (member.count && reference.element == 0) {
    budget.add_parts(slot(reference.owner, member).count, origin);
    std::vector<Value> items;
    for (const int element : elements(reference.owner, member)) {
      items.push_back(value_of({reference.owner, &member, element}, origin));
    }
    return Value::list(std::move(items));
  }
  if (member.kind == Member::Kind::block) return value_of(only(Member::Kind::output, reference, origin), origin);
  if (member.kind == Member::Kind::port && reference.field == nullptr) {
    model.refuse(origin, fmt::format("'{}' is a physical port, not a value", origin.where->text()),
                 fmt::format("Join it with '--', or read {}.{}.", origin.where->text(),
                             definition(reference.owner).domain_of(member).fields[0].name));
  }
  Value value = member.kind == Member::Kind::parameter ? parameter(reference.owner, member)
                                                       : variable_value(variable_of(reference));
  const bool wired =
      member.kind == Member::Kind::input || (member.kind == Member::Kind::output && reference.owner != 0);
  if (wired) strictness_ = std::min(strictness_, Strictness::wired);
  return value;
}

}  // namespace sensim
