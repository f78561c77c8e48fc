// Blocks, domains and the environment, from their definitions.
#include <algorithm>
#include <set>

#include "operations/schema/parts.hpp"

namespace sensim::schema {
namespace {

using Kind = Member::Kind;

// Any other default is in the names of the type, which mean nothing on the block.
bool is_literal(const Member& member) {
  const Syntax& given = *member.value;
  return given.kind == Syntax::Kind::number || std::ranges::count(member.choices, given.text) > 0;
}

Property key_of(const Definition& type, const Member& member) {
  const bool is_input = member.kind == Kind::input;
  const Yaml& node = type.yaml.at(is_input ? "inputs" : "parameters").at(member.name);
  const Yaml* fallback = node.is_map() ? node.find(is_input ? "default" : "value") : &node;
  // A choice may also be handed down through a parameter, so other words pass.
  Property key{member.name, {}, member.choices.empty() ? value() : offering(member.choices)};
  Words lines;
  if (!member.description.empty()) lines.push_back(on_one_line(member.description));
  if (is_input) lines.emplace_back("An input: wire it, or give it here");
  for (const auto& [name, label] : {std::pair{"unit", "Unit: "}, {"min", "At least: "}, {"max", "At most: "}}) {
    if (const Yaml* given = node.find(name)) lines.push_back(label + given->flow_text());
  }
  if (!member.choices.empty()) lines.push_back("Choices: " + list_of(member.choices, member.choices.size()));
  if (member.value) {
    lines.push_back("Default: " + fallback->flow_text());
    if (is_literal(member)) key.holds["default"] = literal(fallback->flow_text());
  } else if (!is_input) {
    lines.emplace_back(member.optional ? "Optional" : "Required");
  }
  for (const std::string& line : lines) key.description += (key.description.empty() ? "" : "\n") + line;
  return key;
}

Properties reserved_keys() {
  return {{"type", "A block of the library, a local type or an imported one"},
          {"count", "Makes a row of this many; 'index' is the number of each"},
          {"label", "Replaces the block's name in drawings"},
          {"description", "What the block is for"},
          {"draw", "Replaces the symbol of the block's type", named("symbol")}};
}

std::string summary(const Definition& type) {
  std::string text = on_one_line(type.description.empty() ? type.title : type.description);
  for (const auto& [kind, label] :
       {std::pair{Kind::input, "Inputs: "}, {Kind::output, "Outputs: "}, {Kind::port, "Ports: "}}) {
    Words names;
    for (const Member* member : type.all(kind)) {
      names.push_back(member->name + (member->count ? "(i)" : "") +
                      (kind == Kind::port ? " (" + member->type + ")" : ""));
    }
    if (!names.empty()) text += (text.empty() ? "" : "\n") + (label + list_of(names, names.size()));
  }
  return text;
}

struct Arguments {
  Properties keys;
  Properties rows;  ///< of inputs, by a pattern that `in1`, `in2` and so on match

  void add(const Definition& type) {
    for (const Member& member : type.members) {
      if (member.kind != Kind::parameter && member.kind != Kind::input) continue;
      Property key = key_of(type, member);
      if (member.count) key.name = "^" + key.name + "[0-9]+$";
      (member.count ? rows : keys).push_back(std::move(key));
    }
  }

  Schema described() const {
    Schema schema = properties(keys);
    if (!rows.empty()) schema["patternProperties"] = properties(rows)["properties"];
    return schema;
  }

  Schema closed() const {
    Schema schema{{"additionalProperties", false}};
    for (const Property& key : reserved_keys() + keys) schema["properties"][key.name] = Schema::object();
    for (const Property& row : rows) schema["patternProperties"][row.name] = Schema::object();
    return schema;
  }
};

// What the names in one file can stand for.
struct Scope {
  std::map<std::string, std::vector<const Definition*>> types;  ///< several where subsystems differ on a name
  std::map<std::string, std::string> domains;                   ///< with their descriptions
  std::set<std::string> local_types;
  std::set<std::string> imports;

  Scope(const Library& library, const Definition* diagram) {
    add_own(library.prelude());
    if (diagram != nullptr) add_visible(*diagram);
    // Only the file's top level hides a built-in type from all of it.
    std::set<std::string, std::less<>> hidden;
    for (const auto& entry : types) {
      if (diagram != nullptr && declares(*diagram, entry.first)) hidden.insert(entry.first);
    }
    for (const LibraryFile& file : library.block_files()) {
      if (!hidden.contains(file.name)) types[std::string(file.name)].push_back(library.find_type(file.name));
    }
    if (diagram != nullptr) add_nested(*diagram);
  }

  static bool declares(const Definition& definition, const std::string& type) {
    return definition.types.contains(type) ||
           std::ranges::any_of(definition.imports, [&](const auto& each) { return each->types.contains(type); });
  }

  void add_own(const Definition& definition) {
    for (const auto& [name, type] : definition.types) {
      if (std::ranges::count(types[name], type.get()) == 0) types[name].push_back(type.get());
    }
    for (const auto& [name, domain] : definition.domains) domains[name] = on_one_line(domain.description);
  }

  void add_visible(const Definition& definition) {
    add_own(definition);
    for (const auto& import : definition.imports) add_own(*import);
    if (const Yaml* paths = definition.yaml.find("import")) {
      for (const Yaml& path : paths->one_or_more()) imports.insert(path.text);
    }
  }

  void add_nested(const Definition& definition) {
    for (const auto& [name, type] : definition.types) {
      local_types.insert(name);
      add_visible(*type);
      add_nested(*type);
    }
  }
};

// Holds for a definition that brings in no type which could hide one that the schema knows.
Schema hides_nothing(const Scope& scope) {
  Words others;
  for (const auto& entry : scope.types) {
    if (!scope.local_types.contains(entry.first)) others.push_back(entry.first);
  }
  Schema seen = Schema(scope.imports);
  seen.push_back(nullptr);
  const Schema path{{"enum", seen}};
  return properties({{"import", "", {{"anyOf", Schema::array({path, {{"type", "array"}, {"items", path}}})}}},
                     {"types", "", {{"propertyNames", {{"not", {{"enum", others}}}}}}}});
}

}  // namespace

void define_blocks(const Library& library, const Definition* diagram, Schema& definitions) {
  const Scope scope(library, diagram);
  Words names;
  Words summaries;
  Schema described = Schema::array();
  Schema closed = Schema::array();
  for (const auto& [name, types] : scope.types) {
    Arguments arguments;
    for (const Definition* type : types) arguments.add(*type);
    names.push_back(name);
    summaries.push_back(summary(*types.front()));
    described.push_back(if_type(name, arguments.described()));
    closed.push_back(if_type(name, arguments.closed()));
  }
  Properties reserved = reserved_keys();
  reserved.front().holds = offering(names, summaries);
  definitions["block"] =
      with(record(reserved, {"type"}), {{"additionalProperties", value()}, {"allOf", described}});
  definitions["known_keys"] = {
      {"if", hides_nothing(scope)},
      {"then", properties({{"blocks", "", {{"additionalProperties", {{"allOf", closed}}}}},
                           {"types", "", {{"additionalProperties", named("known_keys")}}}})}};

  Words domains;
  Words purposes;
  for (const auto& [name, description] : scope.domains) {
    domains.push_back(name);
    purposes.push_back(description);
  }
  definitions["domain"] = offering(domains, purposes);
  Arguments environment;
  environment.add(library.prelude());
  definitions["environment"] = record(environment.keys);
}

}  // namespace sensim::schema
