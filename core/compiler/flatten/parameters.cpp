// Finds the value of each parameter: from a setting, else from the block's arguments, else from its default.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/compiler/flatten/elaborator.hpp"
#include "core/compiler/setting_paths.hpp"
#include "core/language/library.hpp"

namespace sensim {
namespace {

// These bound the depth of recursion. They are listed in docs/limits.md.
constexpr int longest_parameter_chain = 500;
constexpr int deepest_list = 64;

template <class Change>
Value each_number(const Value& value, Budget& budget, Origin origin, const Change& change, int depth = 0) {
  if (value.shape == Value::Shape::absent) return value;
  if (value.shape == Value::Shape::number) return change(value);
  if (depth == deepest_list) {
    refuse(*origin.where, fmt::format("lists nest deeper than {} levels, which is the limit", deepest_list));
  }
  budget.add_parts(value.items->size(), origin);
  std::vector<Value> items;
  items.reserve(value.items->size());
  for (const Value& item : *value.items) items.push_back(each_number(item, budget, origin, change, depth + 1));
  return Value::list(std::move(items));
}

}  // namespace

const Setting* Elaborator::setting_for(const Reference& reference, std::string_view part, bool keeps_value) {
  const Setting* last = nullptr;
  const auto [begin, end] = settings_.equal_range(part.empty() ? reference.member->name : part);
  if (begin == end) return nullptr;
  std::string path = model.path_of(reference.owner);
  path += (path.empty() ? "" : ".") + reference.member->name;
  if (reference.element != 0) path += fmt::format("({})", reference.element);
  if (!part.empty()) path += fmt::format(".{}", part);
  for (auto entry = begin; entry != end; ++entry) {
    if (entry->second->keeps_value != keeps_value || !path_matches(entry->second->path, path)) continue;
    last = entry->second;
    used_[last] = true;
  }
  return last;
}

Value Elaborator::tunable_if_free(const Reference& reference, std::string_view part, const Value& value,
                                  const Syntax* written) {
  const Setting* setting = setting_for(reference, part, true);
  if (setting == nullptr) return value;
  if (graph.depends(value.expr, reads::changing)) {
    refuse(setting->where, fmt::format("'{}' is not a fixed value", setting->path),
           "Free a parameter that it is made from.");
  }
  const int id = tunable_ids_.at(setting);
  Unit& unit = model.tunables[id].unit;
  if (written != nullptr && written->unit) {
    unit = *written->unit;
  } else if (reference.member->unit) {
    unit = *reference.member->unit;
  } else if (value.stated && value.unit.is_known()) {
    unit = si_unit(value.unit.known);
  } else if (value.expr == Expr::zero || value.stated) {
    bare_tunables_[id] = value.unit;
  }
  return tunable(*setting, value);
}

void Elaborator::infer_tunable_units() {
  for (const auto& [id, term] : bare_tunables_) {
    if (const Dimension dimension = units.dimension_of(term); !dimension.is_only_time()) {
      model.tunables[id].unit = si_unit(dimension);
    }
  }
}

void Elaborator::refuse_unused_settings() {
  for (const Setting& setting : options_.settings) {
    if (used_[&setting]) continue;
    std::vector<std::string> known;
    for (InstanceId instance = 0; instance < static_cast<InstanceId>(model.instances.size()); ++instance) {
      if (model.instances[instance].element > 1) continue;
      const std::string owner = instance == 0 ? "" : model.path_of(instance) + ".";
      for (const Member& member : definition(instance).members) {
        const bool settable =
            setting.recording ? member.kind == Member::Kind::block : member.kind == Member::Kind::parameter;
        if (settable || member.kind == Member::Kind::input) known.push_back(owner + member.name);
        if (instance == 0 && member.kind == Member::Kind::variable && !setting.recording) {
          known.push_back(member.name + ".initial");
        }
      }
    }
    const bool is_variable = std::ranges::count(known, setting.path + ".initial") > 0;
    refuse(
        setting.where,
        fmt::format("the diagram has no {} '{}'", setting.recording ? "input or source block" : "parameter",
                    setting.path),
        is_variable ? fmt::format("Its start value is {}.initial.", setting.path) : suggest(setting.path, known));
  }
}

Value Elaborator::tunable(const Setting& setting, Value value) {
  if (!setting.tunable) return value;
  if (value.shape != Value::Shape::number || value.choice != nullptr) {
    refuse(setting.where, fmt::format("'{}' is not one number", setting.path),
           "Give it a value, or make its items parameters of their own.");
  }
  const int id = tunable_ids_.at(&setting);
  model.tunables[id].value = model.value_of(value.expr);
  value.expr = graph.leaf(Op::parameter, id);
  value.truth = false;
  return value;
}

Value Elaborator::setting_value(const Setting& setting, const std::optional<Unit>& unit) {
  const Origin origin{&setting.where};
  if (!setting.recording) {
    const Value value = setting.tunable ? constant(setting.value, {}) : number(setting.value, {});
    return tunable(setting, unit ? convert(value, *unit, {&setting.value.where}) : value);
  }
  const Unit& recorded = setting.recording_unit;
  if (unit && !unit->dimension.is_none() && recorded.text.empty()) {
    refuse(setting.where, fmt::format("the recording has no unit, and '{}' is in {}", setting.path, unit->text),
           {"State it, as in {}.", {{.values = {unit->text}, .form = Mention::Form::unit}}});
  }
  const int curve = static_cast<int>(model.tables.size());
  model.tables.push_back(setting.recording);
  const Expr time = graph.leaf(Op::time);
  const Expr segment =
      hold(graph.read_curve(Op::segment, curve, time), {.no_events = !setting.recording->jumps()}, setting.where);
  const Value value{.expr = graph.read_curve(Op::curve_value, curve, segment, time),
                    .unit = {recorded.dimension},
                    .bare = recorded.text.empty(),
                    .stated = !recorded.text.empty(),
                    .turn = recorded.turn};
  return unit ? convert(value, *unit, origin) : value;
}

Value Elaborator::convert(const Value& value, const Unit& unit, Origin origin) {
  const bool fixed = !graph.depends(value.expr, reads::changing);
  const double now = fixed ? model.value_of(value.expr) : not_a_number;
  const bool may_be_bare = takes_bare_numbers(unit) || now == 0;
  if ((value.bare || value.bare_parameter) && !may_be_bare) {
    model.refuse(origin, fmt::format("a bare number is given where a value in {} is needed", unit.text),
                 fmt::format("Give it a unit, as in {0:g} {1}{2}.", fixed ? now : 1, unit.text,
                             unit.text == "Hz" ? fmt::format(" or {:g} bpm", fixed ? now : 1) : ""));
  }
  if (!value.bare) units.add({UnitRule::Kind::given, value.unit, {unit.dimension}, origin}, Strictness::stated);
  require_same_turn(value.turn, unit, fixed ? now : 1, *origin.where);
  if (value.bare && now == 0 && unit.offset != 0) {
    model.refuse(origin, "a bare zero could be 0 K or 0 " + unit.text, "Give it a unit.");
  }
  return {
      .expr = value.expr, .unit = {unit.dimension}, .stated = true, .celsius = value.celsius, .turn = unit.turn};
}

Value Elaborator::give_unit(Value value, const Member& member, Origin origin) {
  if (graph.depends(value.expr, reads::changing)) {
    model.refuse(origin, fmt::format("the parameter '{}' cannot change with time", member.name),
                 "Make it from numbers and other parameters, or use an input instead.");
  }
  const double now = model.value_of(value.expr);
  if (!std::isfinite(now) && graph.constant_of(value.expr)) {
    model.refuse(origin, fmt::format("'{}' comes to {}", member.name, now),
                 "Check the values that it is made from.");
  }
  if (member.unit) return convert(value, *member.unit, origin);
  if (member.takes_any_unit && (value.bare || value.bare_parameter)) return {value.expr, units.fresh_plain()};
  if (!value.bare) return value;
  value = {.expr = value.expr,
           .unit = now == 0 ? units.fresh_plain() : units.fresh(),
           .bare_parameter = true,
           .truth = value.truth};
  if (now != 0) units.add({UnitRule::Kind::bare, value.unit, {}, origin}, Strictness::stated);
  return value;
}

Value Elaborator::parameter_value(const Member& member, const Syntax& syntax, const Scope& scope) {
  const Origin origin = scope.at(syntax.where);
  if (member.choices.empty()) return translate(syntax, scope);
  auto choice = std::ranges::find(member.choices, syntax.where.text());
  if (choice == member.choices.end() && resolve(syntax, scope)) {
    if (const std::string* passed = translate(syntax, scope).choice) {
      choice = std::ranges::find(member.choices, *passed);
    }
  }
  if (choice == member.choices.end()) {
    model.refuse(origin, fmt::format("'{}' is no choice for '{}'", syntax.where.text(), member.name),
                 fmt::format("Choose from {}.", list_of(member.choices, member.choices.size())));
  }
  return {.choice = &*choice};
}

Value Elaborator::make_parameter(InstanceId owner, const Member& member) {
  const Syntax* given = member.value ? &*member.value : nullptr;
  Scope scope{owner};
  const Setting* setting = setting_for({owner, &member});
  // An environment inherits the values that it does not state from the enclosing one.
  for (InstanceId at = owner; at != 0;) {
    const Instance instance = model.instances[at];
    if (const Argument* argument = find_argument(*instance.block, member.name)) {
      given = &argument->value;
      scope = Scope{instance.parent}.in_row(instance.element);
      break;
    }
    if (instance.definition != &model.diagram->library->prelude() || instance.parent == 0) break;
    at = environment(model.instances[instance.parent].parent);
    if (setting == nullptr) setting = setting_for({at, &member});
  }
  if (setting != nullptr && setting->recording) {
    refuse(setting->where, fmt::format("'{}' is a parameter, which cannot follow a recording", setting->path),
           "Name an input or a source block.");
  }
  if (given == nullptr && setting == nullptr) {
    if (member.optional) return tunable_if_free({owner, &member}, {}, {.shape = Value::Shape::absent}, nullptr);
    const std::string example = fmt::format("1{}{}", member.unit ? " " : "", member.unit ? member.unit->text : "");
    if (owner == 0) {
      refuse(member.where, fmt::format("the parameter '{}' has no value", member.name),
             {"Give it one here, or with {}.", {{.key = "set", .entry = member.name, .values = {example}}}});
    }
    const Instance& instance = model.instances[owner];
    model.refuse({&instance.block->where, instance.parent},
                 fmt::format("'{}' needs a value for '{}'", instance.block->name, member.name),
                 fmt::format("Add it to the block, as in {}: {}.", member.name, example));
  }
  if (++parameter_depth_ > longest_parameter_chain) {
    model.refuse(
        {&member.where, owner},
        fmt::format("more than {} parameters wait on one another, which is the limit", longest_parameter_chain),
        "Declare each parameter after those that it uses.");
  }

  Value value;
  const Origin origin = setting != nullptr ? Origin{&setting->value.where} : scope.at(given->where);
  statement(
      [&] {
        if (given != nullptr && (setting == nullptr || !member.unit)) {
          value = parameter_value(member, *given, scope);
        }
        if (setting != nullptr) {
          const Value replaced = value;
          value = parameter_value(member, setting->value, {});
          // Where the file's value has a unit, so must the one that replaces it.
          if (replaced.stated && replaced.unit.is_known() && value.shape == Value::Shape::number) {
            Unit unit = si_unit(replaced.unit.known);
            if (given->unit && unit.dimension != time_dimension) unit = *given->unit;
            value = convert(value, unit, origin);
          }
        }
        if (!member.choices.empty()) {
          value = tunable_if_free({owner, &member}, {}, value, nullptr);
          return;
        }
        value =
            each_number(value, budget, origin, [&](const Value& item) { return give_unit(item, member, origin); });
        if (setting != nullptr) value = tunable(*setting, value);
        value = tunable_if_free({owner, &member}, {}, value, setting != nullptr ? &setting->value : given);
        check_limits(owner, member, value, origin);
      },
      Strictness::wired);
  if (value.shape == Value::Shape::absent && !member.optional) {
    model.refuse(origin, fmt::format("'{}' needs a value, and this has none", member.name));
  }
  const bool is_default = setting == nullptr && member.value && given == &*member.value &&
                          !graph.depends(value.expr, reads::parameters);
  value.expr = note_seed(owner, member, value.expr, is_default);
  --parameter_depth_;
  return value;
}

void Elaborator::check_limits(InstanceId owner, const Member& member, const Value& value, Origin origin) {
  for (const bool lower : {true, false}) {
    const std::optional<Syntax>& written = lower ? member.min : member.max;
    if (!written) continue;
    const Origin at{&written->where, owner};
    Value limit = constant(*written, {owner});
    if (member.unit) limit = convert(limit, *member.unit, at);
    each_number(value, budget, origin, [&](const Value& item) {
      agree(item, limit, at);
      if (const Node& node = graph[item.expr]; node.op == Op::parameter && graph.constant_of(limit.expr)) {
        Tunable& bounded = model.tunables[node.id()];
        (lower ? bounded.min : bounded.max) =
            apply(lower ? Op::max : Op::min, lower ? bounded.min : bounded.max, model.value_of(limit.expr), 0);
      }
      const Expr holds = lower ? graph.make(Op::less_equal, limit.expr, item.expr)
                               : graph.make(Op::less_equal, item.expr, limit.expr);
      if (holds == Expr::one) return item;
      // The same quantity written in two units may differ by rounding error, so the limit has this relative
      // tolerance.
      constexpr double rounding = 1e-14;
      const Expr gap = graph.make(Op::abs, graph.subtract(item.expr, limit.expr));
      const Expr slack = graph.multiply(graph.constant(rounding), graph.make(Op::abs, limit.expr));
      model.checks.push_back(
          {graph.make(Op::logical_or, holds, graph.make(Op::less_equal, gap, slack)),
           fmt::format("'{}' must be at {} {}", member.name, lower ? "least" : "most", written->where.text()), true,
           origin});
      if (model.value_of(model.checks.back().condition) == 0) {
        Diagnostic diagnostic = model.blame(origin, model.checks.back().text, "Choose a value within its limits.");
        if (!written->where.file->built_in) diagnostic.notes.push_back({written->where, "the limit is set here"});
        throw InputError(diagnostic);
      }
      return item;
    });
  }
}

}  // namespace sensim
