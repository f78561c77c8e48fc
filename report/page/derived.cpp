#include "report/page/derived.hpp"

#include "report/text.hpp"
#include "report/values.hpp"

namespace sensim::page {
namespace {

// Finds a unit of the wanted dimension among those written in the expression or in the parameters that it reads, or
// their squares and cubes. Hz and degC are not borrowed, since 2*pi*f is not a frequency and T1 - T2 is not a
// temperature.
std::optional<Unit> borrowed_unit(Elaborator& e, const Syntax& syntax, InstanceId scope, const Dimension& wanted,
                                  int depth = 0) {
  if (syntax.unit && syntax.unit->offset == 0 && syntax.unit->turn == Turn::unspecified) {
    for (const char* power : {"", "^2", "^3"}) {
      std::optional<Unit> unit = find_unit(syntax.unit->text + power);
      if (unit && unit->dimension == wanted) return unit;
    }
  }
  const Member* named = syntax.kind == Syntax::Kind::name ? e.definition(scope).find(syntax.text) : nullptr;
  // Parameters are followed only this deep, which bounds the search.
  constexpr int deepest = 2;
  if (named != nullptr && named->kind == Member::Kind::parameter && depth < deepest) {
    const WrittenValue written = written_value(e, scope, *named);
    if (written.value != nullptr) return borrowed_unit(e, *written.value, written.scope, wanted, depth + 1);
  }
  for (const Syntax& child : syntax.children) {
    if (std::optional<Unit> unit = borrowed_unit(e, child, scope, wanted, depth)) return unit;
  }
  return std::nullopt;
}

// The path of a parameter whose value must be computed. Returns nothing for a plain number, a list, a choice,
// another parameter's name, or a parameter that an output of the same name hides.
std::optional<Syntax> path_if_derived(Elaborator& e, InstanceId owner, const Member& member) {
  const WrittenValue written = written_value(e, owner, member);
  if (written.value == nullptr || written.value->kind == Syntax::Kind::number || !written.via.empty()) {
    return std::nullopt;
  }
  try {
    const Value value = e.parameter(owner, member);
    if (value.shape != Value::Shape::number || value.choice != nullptr) return std::nullopt;
    const std::string text = (owner == 0 ? "" : e.model.path_of(owner) + ".") + member.name;
    Syntax path = parse_expression(yaml_scalar(argument_location("", text)));
    const std::optional<Reference> found = e.resolve(path, {});
    return found && found->member == &member ? std::optional(std::move(path)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;  // a block that a setting replaces need not have its values
  }
}

}  // namespace

DerivedValues derived_values(Instances& instances, const Setup& setup, const std::vector<InstanceId>& owners) {
  Elaborator& e = instances.elaborator;
  std::vector<DerivedValues::key_type> wanted;
  std::vector<Syntax> paths;
  for (const InstanceId owner : owners) {
    for (const Member* member : e.definition(owner).all(Member::Kind::parameter)) {
      if (std::optional<Syntax> path = path_if_derived(e, owner, *member)) {
        wanted.emplace_back(owner, member);
        paths.push_back(std::move(*path));
      }
    }
  }
  if (paths.empty()) return {};

  // Units that are not declared can be inferred only from the whole model.
  const FlatModel whole =
      with_inputs_driven(*instances.model.diagram, setup).flatten(instances.model.diagram, paths);
  DerivedValues values;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const auto [owner, member] = wanted[i];
    const Quantity& found = whole.constants[i];
    Unit unit = member->unit.value_or(found.unit);
    if (!unit.dimension.is_none() && unit.scale == 1 && unit.offset == 0 && unit.turn == Turn::unspecified) {
      const WrittenValue written = written_value(e, owner, *member);
      unit = borrowed_unit(e, *written.value, written.scope, unit.dimension).value_or(unit);
    }
    if (unit.text == "1") unit = {};
    values[wanted[i]] = typeset(with_unit(unit.from_si(found.value), unit));
  }
  return values;
}

}  // namespace sensim::page
