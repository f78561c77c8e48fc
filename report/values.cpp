#include "report/values.hpp"

#include "report/text.hpp"

namespace sensim {
namespace {

using Kind = Syntax::Kind;

// A diagram that is drawn need not compile, so its parameters may name each other in a cycle.
constexpr int longest_chain = 32;

WrittenValue follow(Elaborator& e, InstanceId owner, const Member& member, int steps) {
  const Instance instance = e.model.instances[owner];
  const Argument* argument = instance.block != nullptr ? instance.block->find_argument(member.name) : nullptr;
  const Setting* setting = e.setting_for({owner, &member});
  if (setting != nullptr ? setting->recording != nullptr : argument == nullptr && !member.value) return {};
  const Syntax& value = setting != nullptr ? setting->value : argument != nullptr ? argument->value : *member.value;
  const InstanceId scope = setting != nullptr ? 0 : argument != nullptr ? instance.parent : owner;
  const Member* named = value.kind == Kind::name ? e.definition(scope).find(value.text) : nullptr;
  if (named == nullptr || named->kind != Member::Kind::parameter || steps > longest_chain) {
    return {&value, scope, {owner, &member}};
  }
  WrittenValue further = follow(e, scope, *named, steps + 1);
  further.via = value.text;
  return further;
}

}  // namespace

WrittenValue written_value(Elaborator& elaborator, InstanceId owner, const Member& member) {
  return follow(elaborator, owner, member, 0);
}

std::string printed(const Syntax& syntax) {
  const std::string_view written = syntax.where.text();
  if (syntax.kind == Kind::number && syntax.unit) {
    const std::string_view digits = written.substr(0, written.find_first_not_of("-+.0123456789eE"));
    return typeset(digits) + " " + typeset_unit(syntax.unit->text);
  }
  if (syntax.kind == Kind::name && written.find_first_of("-*^") != std::string_view::npos) {
    return std::string(written);
  }
  if (syntax.kind != Kind::list) return typeset(written);
  std::string items;
  for (const Syntax& item : syntax.children) {
    const bool is_sign = item.kind == Kind::number && item.where.offset == syntax.where.offset;
    items += (items.empty() ? "" : ", ") + (is_sign ? (item.value < 0 ? "−" : "+") : printed(item));
  }
  return "[" + items + "]";
}

}  // namespace sensim
