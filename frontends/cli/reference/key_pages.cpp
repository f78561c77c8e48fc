#include <fmt/core.h>

#include "cli/options.hpp"
#include "cli/reference/pages.hpp"

namespace sensim::cli {
namespace {

using operations::Operation;

std::string cell(const std::string& text) {
  std::string safe;
  for (const char letter : text) {
    safe += letter == '|' || letter == '*' ? std::string{'\\', letter} : std::string{letter};
  }
  return safe;
}

std::string key_table(const Keys& keys, const Keys& options, bool marks_files) {
  std::string text = "| Key | Option | Meaning |\n|---|---|---|\n";
  for (const Key& key : keys) {
    const std::string value = key.placeholder.empty() ? "" : " " + key.placeholder;
    const std::string option = find_key(options, key.name) == nullptr ? "" : "`" + option_name(key) + value + "`";
    text +=
        fmt::format("| `{}`{} | {} | {} |\n", key.name, marks_files && key.scope == Key::Scope::request ? " †" : "",
                    option, cell(key.description()));
  }
  return text;
}

}  // namespace

std::string key_reference() {
  std::string text =
      "# Keys\n\n`./dev reference` writes this page from the tables that the parser, the options, Python, C++ and "
      "the "
      "schema are made from.\nA key has one name in a diagram, in [Python](python.md) and in "
      "[C++](installing.md#from-c). "
      "One marked † belongs to a request, and cannot stand in a study of a diagram.\n\n"
      "## Wherever a diagram is run\n\nIn a diagram, the keys from `start` on stand under `simulation`.\n\n";
  text += key_table(operations::request_setup_keys(), options_of(operations::find_operation("run")), false);
  text +=
      "\n## Recordings\n\nThey follow the file's name, as in `trace.csv:2,unit=kPa,hold`, or stand on a "
      "`recording` block.\n\n| Key | Meaning |\n|---|---|\n";
  for (const Key& key : operations::keys_of_recordings()) {
    text += fmt::format("| `{}{}{}` | {} |\n", key.name, key.placeholder.empty() ? "" : "=", cell(key.placeholder),
                        cell(key.description()));
  }
  for (const Operation* operation : commands()) {
    text += fmt::format("\n## {}\n\n{}.", operation->name, operation->help);
    if (operation->whole_study) {
      text += " It is also a type of study, and the key `study` names one of the diagram's.";
    }
    text += "\n\n" + key_table(operation->own_keys, options_of(*operation), operation->whole_study.has_value());
  }
  return text;
}

}  // namespace sensim::cli
