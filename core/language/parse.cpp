#include "core/language/parse.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/language/finding.hpp"

namespace sensim {
namespace {

constexpr int deepest_import = 64;  // bounds the recursion; see docs/limits.md

const std::vector<std::string> reserved_on_blocks{"type", "count", "label", "description", "draw"};

std::optional<Syntax> expression_at(const Yaml& map, std::string_view key) {
  const Yaml* found = map.find(key);
  if (found == nullptr) return std::nullopt;
  return parse_expression(*found);
}

bool flag_at(const Yaml& map, std::string_view key) {
  const Yaml* found = map.find(key);
  if (found != nullptr && found->scalar() != "true" && found->text != "false") {
    refuse(found->where, fmt::format("'{}' is true or false", key));
  }
  return found != nullptr && found->text == "true";
}

// Reads the keys that members share; the caller has said which of them are allowed.
void read_details(const Yaml& node, Member& member) {
  member.description = node.text_at("description");
  if (const Yaml* unit = node.find("unit")) {
    member.takes_any_unit = member.kind == Member::Kind::parameter && unit->scalar() == "any";
    if (!member.takes_any_unit) member.unit = parse_unit(unit->scalar(), unit->where);
  }
  for (const char* key : {"value", "default", "from"}) {
    if (node.find(key) != nullptr) member.value = expression_at(node, key);
  }
  member.count = expression_at(node, "count");
  member.min = expression_at(node, "min");
  member.max = expression_at(node, "max");
  member.initial = expression_at(node, "initial");
  member.guess = expression_at(node, "guess");
  member.nominal = expression_at(node, "nominal");
  member.optional = flag_at(node, "optional");
  if (const Yaml* choices = node.find("choices")) {
    for (const Yaml& choice : choices->list()) {
      require_name(choice);
      member.choices.push_back(choice.scalar());
    }
  }
}

// The arguments of a `recording` block, such as a file name, need not be valid expressions. They are still parsed
// where possible, because the user may have defined another type of that name.
Syntax argument_value(const Member& block, const Yaml& node) {
  try {
    Syntax value = parse_expression(node);
    if (block.type == "recording" && !node.is_list()) value.where = node.part(0, node.text.size());
    return value;
  } catch (const InputError&) {
    if (block.type != "recording") throw;
    return {Syntax::Kind::name, node.part(0, node.scalar().size()), node.text};
  }
}

void read_arguments(const Yaml& node, Member& block) {
  for (std::size_t i = 0; i < node.map().keys.size(); ++i) {
    const Yaml& key = node.keys[i];
    if (block.type.empty() || std::ranges::find(reserved_on_blocks, key.text) == reserved_on_blocks.end()) {
      block.arguments.push_back({key.text, key.where, argument_value(block, node.items[i])});
    }
  }
}

void check_symbol(const Yaml& node) {
  if (node.kind != Yaml::Kind::scalar) node.allow_keys({"shape", "text", "over", "show"});
}

void read_block(const Yaml& node, Member& block) {
  if (node.kind == Yaml::Kind::scalar) {
    refuse(node.where, "a block is a map of its type and parameters",
           fmt::format("Write {{type: {}}}.", node.text));
  }
  block.type = node.at("type").scalar();
  block.type_where = node.at("type").where;
  block.count = expression_at(node, "count");
  block.label = node.text_at("label");
  block.description = node.text_at("description");
  if (const Yaml* draw = node.find("draw")) block.draw = *draw;
  check_symbol(block.draw);
  read_arguments(node, block);
}

Member read_member(Member::Kind kind, const Yaml& key, const Yaml& node) {
  require_name(key);
  Member member{kind, key.text, key.where};
  switch (kind) {
    case Member::Kind::parameter:
      if (std::ranges::find(reserved_on_blocks, key.text) != reserved_on_blocks.end()) {
        refuse(key.where, fmt::format("'{}' is reserved on blocks, so it cannot name a parameter", key.text),
               "Choose another name.");
      }
      if (!node.is_map() && node.kind != Yaml::Kind::empty) {
        member.value = parse_expression(node);
        return member;
      }
      node.allow_keys({"value", "unit", "min", "max", "description", "choices", "optional"});
      break;
    case Member::Kind::input: node.allow_keys({"unit", "default", "description", "count"}); break;
    case Member::Kind::output:
      node.allow_keys({"from", "unit", "description", "count", "initial", "guess", "nominal"});
      break;
    case Member::Kind::variable:
      node.allow_keys({"unit", "initial", "guess", "nominal", "description", "count"});
      break;
    case Member::Kind::port:
      member.type = node.scalar();
      member.type_where = node.where;
      return member;
    case Member::Kind::block: read_block(node, member); return member;
  }
  read_details(node, member);
  return member;
}

void read_members(const Yaml& section, Member::Kind kind, Definition& definition) {
  for (std::size_t i = 0; i < section.map().keys.size(); ++i) {
    Member member = read_member(kind, section.keys[i], section.items[i]);
    if (const Member* first = definition.find(member.name)) {
      // An output with a `from` may share its name with a block, a variable or an input. Within the definition, the
      // name then means that other member.
      const Member& output = kind == Member::Kind::output ? member : *first;
      if (output.kind != Member::Kind::output || !output.value) {
        throw InputError({member.where,
                          fmt::format("'{}' is declared twice", member.name),
                          "Rename one of the two, or remove one: an output is itself a variable.",
                          {{first->where, fmt::format("it is also this {}", kind_name(first->kind))}}});
      }
    }
    definition.member_index.emplace(member.name, definition.members.size());
    definition.members.push_back(std::move(member));
  }
}

Domain read_domain(const Yaml& key, const Yaml& node) {
  require_name(key);
  node.allow_keys({"description", "potential", "flow", "reference"});
  Domain domain{key.text, node.text_at("description"), node.text_at("reference")};
  for (const Yaml* side : {&node.at("potential").map(), &node.at("flow").map()}) {
    domain.potentials = domain.fields.size();
    for (std::size_t i = 0; i < side->keys.size(); ++i) {
      const Yaml& field = side->items[i];
      const bool short_form = field.kind == Yaml::Kind::scalar;
      if (!short_form) field.allow_keys({"unit", "description"});
      domain.fields.push_back(read_member(Member::Kind::variable, side->keys[i], short_form ? Yaml{} : field));
      if (short_form) domain.fields.back().unit = parse_unit(field.text, field.where);
      if (!domain.fields.back().unit) refuse(side->keys[i].where, "the quantities of a domain need units");
    }
  }
  if (domain.potentials == 0 || domain.fields.size() != 2 * domain.potentials) {
    refuse(key.where, "a domain needs as many flows as potentials", "Write potential: {T: K} and flow: {Q: W}.");
  }
  return domain;
}

// Calls `read(node, ranges)` for every item of a list, under the `for` keys above it.
template <class Read>
void for_each_item(const Yaml& node, std::vector<RangeSyntax>& ranges, const Read& read) {
  for (const Yaml& item : node.one_or_more()) {
    if (!item.is_map() || item.keys.size() != 1 || !item.keys[0].text.starts_with("for ")) {
      read(item, ranges);
      continue;
    }
    ranges.push_back(parse_range(item.keys[0]));
    for_each_item(item.items[0], ranges, read);
    ranges.pop_back();
  }
}

template <class Item>
std::vector<Repeated<Item>> read_list(const Yaml& map, std::string_view key, Item (*read)(const Yaml&)) {
  std::vector<Repeated<Item>> items;
  std::vector<RangeSyntax> ranges;
  if (const Yaml* list = map.find(key)) {
    for_each_item(*list, ranges, [&](const Yaml& node, const auto& over) { items.push_back({over, read(node)}); });
  }
  return items;
}

EventSyntax read_event(const Yaml& node) {
  node.allow_keys({"when", "every", "offset", "then"});
  EventSyntax event{node.where, expression_at(node, "when"), expression_at(node, "every"),
                    expression_at(node, "offset")};
  if (event.when.has_value() == event.every.has_value()) {
    refuse(node.where, "an event has either 'when' or 'every'",
           "For both, put an 'if' in the assignments of a tick.");
  }
  if (event.when && event.offset) refuse(event.offset->where, "'offset' goes with 'every', not with 'when'");
  event.where = event.when ? event.when->where : event.every->where;
  std::vector<RangeSyntax> ranges;
  for_each_item(node.at("then"), ranges, [&](const Yaml& action, const auto& over) {
    if (action.scalar() == "stop") {
      event.stops = true;
    } else {
      event.assignments.push_back({over, parse_equation(action)});
    }
  });
  return event;
}

CheckSyntax read_check(const Yaml& node) {
  node.allow_keys({"require", "warn", "error"});
  const bool is_error = node.find("error") != nullptr;
  if (is_error == (node.find("warn") != nullptr)) {
    refuse(node.where, "a check has either 'warn' or 'error', with a text");
  }
  return {parse_expression(node.at("require")), node.text_at(is_error ? "error" : "warn"), is_error};
}

// Copies a node without its `types`. Otherwise each level of nested types would keep a copy of all those within it.
Yaml without_types(const Yaml& node) {
  Yaml rest{node.kind, {}, node.where};
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    if (node.keys[i].text == "types") continue;
    rest.keys.push_back(node.keys[i]);
    rest.items.push_back(node.items[i]);
  }
  return rest;
}

class Loader {
 public:
  Loader(const Library& library, Context& context) : library_(library), context_(context) {}

  std::shared_ptr<const Definition> read_file(const std::shared_ptr<const SourceFile>& file) {
    const Yaml root = parse_yaml(file);
    if (root.kind == Yaml::Kind::empty) {
      refuse(root.where, "the file is empty", "A diagram needs 'blocks' or 'equations'.");
    }
    return read(std::filesystem::path(file->name).stem().string(), root, nullptr);
  }

 private:
  std::shared_ptr<const Definition> read(std::string name, const Yaml& node, const Definition* enclosing) {
    if (const Yaml* format = node.map().find("format"); format != nullptr && format->scalar() != "1") {
      refuse(format->where, fmt::format("this sensim reads format 1, not '{}'", format->text),
             "Use a later release.");
    }
    node.allow_keys({"format",     "title",       "description", "source",     "import", "types",
                     "domains",    "parameters",  "inputs",      "outputs",    "ports",  "variables",
                     "blocks",     "connections", "equations",   "events",     "checks", "environment",
                     "simulation", "measures",    "studies",     "validation", "symbol"});
    auto definition = std::make_shared<Definition>(
        Definition{std::move(name), enclosing == nullptr ? node : without_types(node), node.text_at("title"),
                   node.text_at("description"), node.text_at("source")});
    if (const Yaml* symbol = node.find("symbol")) check_symbol(*symbol);
    definition->enclosing = enclosing;
    definition->library = &library_;
    read_scope(node, *definition);

    for (const auto& [key, kind] : {std::pair{"parameters", Member::Kind::parameter},
                                    {"inputs", Member::Kind::input},
                                    {"ports", Member::Kind::port},
                                    {"variables", Member::Kind::variable},
                                    {"blocks", Member::Kind::block},
                                    {"outputs", Member::Kind::output}}) {
      if (const Yaml* section = node.find(key)) read_members(*section, kind, *definition);
    }
    if (const Yaml* environment = node.find("environment")) {
      read_arguments(*environment,
                     definition->environment.emplace(Member{Member::Kind::block, "env", environment->where}));
    }
    definition->connections = read_list(node, "connections", parse_wire);
    definition->equations = read_list(node, "equations", parse_equation);
    definition->events = read_list(node, "events", read_event);
    definition->checks = read_list(node, "checks", read_check);
    return definition;
  }

  void read_scope(const Yaml& node, Definition& definition) {
    if (const Yaml* types = node.find("types")) {
      for (std::size_t i = 0; i < types->map().keys.size(); ++i) {
        require_name(types->keys[i]);
        definition.types[types->keys[i].text] = read(types->keys[i].text, types->items[i], &definition);
      }
    }
    if (const Yaml* domains = node.find("domains")) {
      for (std::size_t i = 0; i < domains->map().keys.size(); ++i) {
        definition.domains[domains->keys[i].text] = read_domain(domains->keys[i], domains->items[i]);
      }
    }
    if (const Yaml* imports = node.find("import")) {
      for (const Yaml& path : imports->one_or_more()) {
        const std::shared_ptr<const Definition> imported = import(path);
        definition.imports.push_back(imported);
        if (imported->members.empty() || imported->types.contains(imported->name)) continue;
        // An imported file that has members is also a type, named after the file.
        auto wrapper = std::make_shared<Definition>();
        wrapper->types[imported->name] = imported;
        definition.imports.push_back(wrapper);
      }
    }
  }

  std::shared_ptr<const Definition> import(const Yaml& path) {
    const auto source =
        find_diagram(path.scalar(), std::filesystem::path(path.where.file->name).parent_path().string(), path.where,
                     library_, context_);
    std::error_code unresolved;
    const std::filesystem::path canonical = std::filesystem::canonical(source->name, unresolved);
    const auto [entry, fresh] = loaded_.try_emplace(unresolved ? source->name : canonical.string());
    if (fresh) {
      if (++open_imports_ > deepest_import) {
        refuse(path.where, fmt::format("imports nest deeper than {} levels, which is the limit", deepest_import));
      }
      entry->second = read_file(source);
      --open_imports_;
    }
    if (!entry->second) {
      refuse(path.where, fmt::format("'{}' imports itself, through this line", path.text),
             "Move what the files share into a third one.");
    }
    return entry->second;
  }

  const Library& library_;
  Context& context_;
  std::map<std::string, std::shared_ptr<const Definition>> loaded_;
  int open_imports_ = 0;
};

}  // namespace

std::shared_ptr<const Definition> load_diagram(const std::string& path, const Library& library, Context& context) {
  return parse_diagram(find_diagram(path, {}, file_location(path), library, context), library, context);
}

std::shared_ptr<const Definition> parse_diagram(const std::shared_ptr<const SourceFile>& file,
                                                const Library& library, Context& context) {
  return Loader(library, context).read_file(file);
}

}  // namespace sensim
