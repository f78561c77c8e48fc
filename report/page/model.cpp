#include "report/page/model.hpp"

#include <algorithm>

#include "report/drawing/drawing.hpp"
#include "report/page/derived.hpp"
#include "report/page/mathml.hpp"
#include "report/text.hpp"
#include "report/values.hpp"

namespace sensim::page {
namespace {

// Up to this many instances of a type get a column of values each. More get a row each, so that the table fits the
// page.
constexpr std::size_t most_columns = 4;

Html value_of(Elaborator& e, const DerivedValues& derived, InstanceId owner, const Member& member) {
  const Setting* setting = e.setting_for({owner, &member});
  if (setting != nullptr && setting->recording) return "a recording";
  const Member* block = e.model.instances[owner].block;
  const bool is_given = setting != nullptr || (block != nullptr && block->find_argument(member.name) != nullptr);
  if (member.kind != Member::Kind::parameter && (member.kind != Member::Kind::input || (!is_given && owner != 0))) {
    return {};
  }
  const WrittenValue written = written_value(e, owner, member);
  if (written.value == nullptr) return {};
  const Html text = no_wrap((written.via.empty() ? "" : typeset(written.via) + " = ") + printed(*written.value));
  const auto number = derived.find({written.holder.owner, written.holder.member});
  const bool says_more = number != derived.end() && number->second != printed(*written.value);
  return says_more ? text + " " + no_wrap("= " + number->second) : text;
}

std::string unit_of(const Member& member) {
  return member.kind == Member::Kind::port         ? member.type
         : member.unit && member.unit->text != "1" ? typeset_unit(member.unit->text)
                                                   : "";
}

struct Use {
  std::string path;
  InstanceId instance;
};
using Uses = std::vector<std::pair<const Definition*, std::vector<Use>>>;

// Collects the block instances beneath `owner`, by type. The first element of a row of blocks stands for them all.
void gather(Elaborator& e, InstanceId owner, Uses& uses) {
  for (const Member* block : e.definition(owner).all(Member::Kind::block)) {
    const std::vector<int> elements = e.elements(owner, *block);
    if (elements.empty()) continue;
    const InstanceId instance = e.instance_of({owner, block, elements[0]});
    const Definition* type = &e.definition(instance);
    auto entry = std::ranges::find(uses, type, &Uses::value_type::first);
    if (entry == uses.end()) entry = uses.insert(entry, {type, {}});
    entry->second.push_back({e.model.path_of(instance), instance});
    gather(e, instance, uses);
  }
}

Html symbols(Elaborator& e, const DerivedValues& derived, const Definition& type, const std::vector<Use>& uses) {
  const bool side_by_side = uses.size() <= most_columns;
  std::vector<Html> headings{"symbol", "kind", "unit", "meaning"};
  for (std::size_t i = 0; side_by_side && i < uses.size(); ++i) {
    headings.emplace_back(uses.size() == 1 ? "value" : uses[i].path);
  }
  std::vector<std::vector<Html>> rows;
  for (const Member& member : type.members) {
    if (member.kind == Member::Kind::block || (member.kind == Member::Kind::parameter && uses[0].instance == 0)) {
      continue;
    }
    const bool says_little =
        member.description.empty() && (member.kind == Member::Kind::variable || unit_of(member).empty());
    if (member.kind != Member::Kind::parameter && says_little) continue;
    rows.push_back(
        {math_name(member.name), std::string(kind_name(member.kind)), unit_of(member), member.description});
    for (std::size_t i = 0; side_by_side && i < uses.size(); ++i) {
      rows.back().push_back(value_of(e, derived, uses[i].instance, member));
    }
  }
  if (side_by_side) return table(headings, rows);

  std::vector<Html> names{"block"};
  for (const Member& member : type.members) names.push_back(math_name(member.name));
  std::vector<std::vector<Html>> values;
  for (const Use& use : uses) {
    values.push_back({use.path});
    for (const Member& member : type.members) values.back().push_back(value_of(e, derived, use.instance, member));
  }
  return table(headings, rows) + table(names, values);
}

Html displayed(const Html& content) { return element(R"(div class="equation")", content); }

Html event_of(const Repeated<EventSyntax>& repeated, const Definition& type) {
  const EventSyntax& event = repeated.item;
  Html line = event.when ? "when " + math(*event.when, type) : "every " + math(*event.every, type);
  if (event.offset) line += ", offset by " + math(*event.offset, type);
  line += math_ranges(repeated.ranges, type) + (event.stops ? ": stop" : ":");
  for (const Repeated<EquationSyntax>& assignment : event.assignments) {
    line += displayed(math(assignment, type, "←"));
  }
  return displayed(line);
}

Html equations_and_events(const Definition& type, bool with_outputs) {
  Html all;
  for (const Repeated<EquationSyntax>& equation : type.equations) all += displayed(math(equation, type));
  for (const Member* output : with_outputs ? type.all(Member::Kind::output) : std::vector<const Member*>{}) {
    if (output->value) {
      all += displayed(math({{}, {{.kind = Syntax::Kind::name, .text = output->name}, *output->value}}, type));
    }
  }
  for (const Repeated<EventSyntax>& event : type.events) all += event_of(event, type);
  for (const Repeated<CheckSyntax>& check : type.checks) {
    if (check.item.is_error) continue;
    all += displayed("holds while " + math(check.item.require, type) + math_ranges(check.ranges, type));
  }
  return all;
}

Html connections_of(const Definition& type) {
  Html all;
  for (const Repeated<WireSyntax>& wire : type.connections) {
    std::string text(wire.item.ends[0].where.text());
    for (std::size_t i = 0; i < wire.item.links.size(); ++i) {
      text.append(wire.item.links[i].physical ? " -- " : " -> ").append(wire.item.ends[i + 1].where.text());
    }
    all += displayed(element("code", text) + math_ranges(wire.ranges, type));
  }
  return all;
}

Html parameters(Elaborator& e, const DerivedValues& derived, const Setup& setup) {
  const Definition* diagram = e.model.diagram.get();
  const auto limit = [](const std::optional<Syntax>& syntax) {
    return syntax ? no_wrap(printed(*syntax)) : Html{};
  };
  std::vector<std::vector<Html>> rows;
  for (const Member* member : diagram->all(Member::Kind::parameter)) {
    rows.push_back({member->name, value_of(e, derived, 0, *member), limit(member->min), limit(member->max),
                    member->description});
  }
  for (const Setting& setting : setup.settings) {
    const Member* member = diagram->find(setting.path);
    if (member == nullptr || member->kind != Member::Kind::parameter) {
      rows.push_back({setting.path,
                      setting.recording ? "a recording" : printed(setting.value),
                      {},
                      {},
                      "set for this report"});
    }
  }
  for (const Argument& argument :
       diagram->environment ? diagram->environment->arguments : std::vector<Argument>{}) {
    rows.push_back({"env." + argument.name, printed(argument.value), {}, {}, "of the environment"});
  }
  return table({"name", "value", "least", "greatest", "meaning"}, rows);
}

Html equations(Elaborator& e, const DerivedValues& derived, const Uses& uses) {
  const Definition* diagram = e.model.diagram.get();
  drawing::SharedState drawings{e};

  Html all = equations_and_events(*diagram, false);
  if (!all.empty()) all += symbols(e, derived, *diagram, {{"", 0}});
  for (const auto& [type, each] : uses) {
    std::vector<std::string> paths(each.size());
    std::ranges::transform(each, paths.begin(), &Use::path);
    const Html kind = list_of(paths) == type->name ? Html{} : element("small", " (" + type->name + ")");
    all += element("h3", list_of(paths) + kind) + introduction(*type);
    // The inside of a library block is not drawn, just as a drawing never opens one.
    const bool is_drawn = !type->connections.empty() && !type->yaml.where.file->built_in;
    drawings.with_values = each.size() == 1;
    all += is_drawn ? figure(draw_level(drawings, each[0].instance, 0).svg()) : connections_of(*type);
    all += equations_and_events(*type, !is_drawn) + symbols(e, derived, *type, each);
  }
  return all;
}

}  // namespace

Html introduction(const Definition& definition) {
  return paragraph(definition.description) +
         paragraph(definition.source.empty() ? Html{} : element("small", "Source: " + definition.source));
}

ModelSections model_sections(const std::shared_ptr<const Definition>& diagram, const Setup& setup) {
  Instances instances(diagram, setup);
  Elaborator& e = instances.elaborator;
  Uses uses;
  gather(e, 0, uses);
  std::vector<InstanceId> owners{0};
  for (const auto& [type, each] : uses) std::ranges::transform(each, std::back_inserter(owners), &Use::instance);
  const DerivedValues derived = derived_values(instances, setup, owners);
  return {parameters(e, derived, setup), equations(e, derived, uses)};
}

}  // namespace sensim::page
