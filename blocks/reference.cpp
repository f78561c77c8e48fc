#include "blocks/reference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace sensim {
namespace {

using Kind = Member::Kind;
using Row = std::array<std::string, 5>;  // kind, name, unit, default, description

// Formats an item of a list of equations, wires or events, without its outer brackets.
std::string item_text(const Yaml& node) {
  const std::string text = node.flow_text();
  return node.is_map() || node.is_list() ? text.substr(1, text.size() - 2) : text;
}

std::string written(const Definition& block, const Member& member, const char* key) {
  const Yaml& node = block.yaml.at(std::string(kind_name(member.kind)) + "s").at(member.name);
  if (!node.is_map()) return std::string_view(key) == "value" ? node.flow_text() : "";
  return node.find(key) == nullptr ? "" : node.at(key).flow_text();
}

std::vector<Row> rows_of(const Definition& block) {
  std::vector<Row> rows;
  for (const Kind kind : {Kind::parameter, Kind::input, Kind::output, Kind::port, Kind::variable}) {
    for (const Member* member : block.all(kind)) {
      if (kind == Kind::variable && member->description.empty()) continue;
      std::string fallback =
          kind == Kind::port ? "" : written(block, *member, kind == Kind::input ? "default" : "value");
      if (kind == Kind::parameter && fallback.empty()) fallback = member->optional ? "none" : "required";
      // A longer default is a formula that would make the table too wide.
      constexpr std::size_t longest_default = 40;
      if (fallback.size() > longest_default) fallback = "derived";
      const std::string choices = member->choices.empty() ? "" : " (one of " + list_of(member->choices, 20) + ")";
      rows.push_back({std::string(kind_name(kind)), member->name + (member->count ? "(i)" : ""),
                      kind == Kind::port ? member->type : written(block, *member, "unit"), fallback,
                      on_one_line(member->description + choices)});
    }
  }
  return rows;
}

std::string behaviour_of(const Definition& block, const char* indent) {
  std::string text;
  for (const Member* output : block.all(Kind::output)) {
    if (output->value) text += fmt::format("{}{} = {}\n", indent, output->name, written(block, *output, "from"));
  }
  for (const Member* inner : block.all(Kind::block)) {
    text += fmt::format("{}{}: {}\n", indent, inner->name, block.yaml.at("blocks").at(inner->name).flow_text());
  }
  for (const char* key : {"connections", "equations", "events", "checks"}) {
    const Yaml* section = block.yaml.find(key);
    for (std::size_t i = 0; section != nullptr && i < section->items.size(); ++i) {
      text += indent + item_text(section->items[i]) + "\n";
    }
  }
  return text;
}

std::string markdown_table(const Definition& block) {
  std::string text = "| | Name | Unit | Default | |\n|---|---|---|---|---|\n";
  const auto code = [](const std::string& cell) {
    return cell.empty() || cell == "required" || cell == "none" ? cell : "`" + cell + "`";
  };
  for (const Row& row : rows_of(block)) {
    text += fmt::format("| {} | `{}` | {} | {} | {} |\n", row[0], row[1], code(row[2]), code(row[3]), row[4]);
  }
  return text;
}

// Escapes `*` and `<` in a formula, which Markdown would take for emphasis or HTML.
std::string escaped(const std::string& text) {
  std::string safe;
  for (const char c : on_one_line(text)) safe += c == '*' || c == '<' ? std::string{'\\', c} : std::string{c};
  return safe;
}

std::vector<std::pair<std::string_view, std::vector<const Definition*>>> groups_of(const Library& library) {
  std::vector<std::pair<std::string_view, std::vector<const Definition*>>> groups;
  for (const LibraryFile& file : library.block_files()) {
    if (groups.empty() || groups.back().first != file.group) groups.push_back({file.group, {}});
    groups.back().second.push_back(library.find_type(file.name));
  }
  return groups;
}

}  // namespace

std::string block_list(const Library& library) {
  std::string text;
  for (const auto& [group, blocks] : groups_of(library)) {
    text += fmt::format("{}\n", group);
    for (const Definition* block : blocks) {
      const std::string description = on_one_line(block->description);
      text += fmt::format("  {:26}{}\n", block->name,
                          description.substr(0, std::min(description.find(". "), description.size() - 1)));
    }
  }
  return text + "\n'sensim blocks TYPE' describes one.\n";
}

std::string block_help(const Definition& block) {
  std::string text = fmt::format("{}: {}\n", block.name, on_one_line(block.description));
  if (!block.source.empty()) text += fmt::format("Source: {}\n", on_one_line(block.source));
  const std::vector<Row> rows = rows_of(block);
  std::array<std::size_t, 5> widths{};
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  text += "\n";
  for (const Row& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) line += fmt::format("  {:{}}", row[i], widths[i] + 1);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text + "\n" + behaviour_of(block, "  ");
}

std::string reference_markdown(const Library& library) {
  std::string text =
      "# Blocks\n\n`sensim blocks --markdown` writes this page from the definitions in `blocks/`. An input can be "
      "wired, or given a\n"
      "value on the block as a parameter is. A parameter with no unit here takes that of the signal.\n\n| Group | "
      "Blocks |\n|---|---|\n";
  const auto groups = groups_of(library);
  for (const auto& [group, blocks] : groups) {
    text += fmt::format("| [{0}](#{0}) |", group);
    for (const Definition* block : blocks) text += fmt::format(" [{0}](#{0})", block->name);
    text += " |\n";
  }

  text += "\n## Ports\n\n| Domain | Equal at a node | Sums to zero, positive into the block |\n|---|---|---|\n";
  for (const auto& [name, domain] : library.prelude().domains) {
    text += "| `" + name + "` |";
    for (const Member& field : domain.fields) {
      text += fmt::format(" `{}`, {} in {} |", field.name, field.description, field.unit->text);
    }
    text += "\n";
  }
  text += "\n## Environment\n\nSet under `environment`, and read anywhere as `env.NAME`.\n\n" +
          markdown_table(library.prelude());

  for (const auto& [group, blocks] : groups) {
    text += fmt::format("\n## {}\n", group);
    for (const Definition* block : blocks) {
      text += fmt::format("\n### {}\n\n{}\n", block->name, escaped(block->description));
      if (!block->source.empty()) text += fmt::format("\nSource: {}\n", escaped(block->source));
      text += fmt::format("\n{}\n```\n{}```\n", markdown_table(*block), behaviour_of(*block, ""));
    }
  }
  return text;
}

}  // namespace sensim
