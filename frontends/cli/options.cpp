#include "cli/options.hpp"

#include <algorithm>

namespace sensim::cli {
namespace {

using operations::Operation;

bool is_negated(const Key& key) { return key.kind == Key::Kind::flag && key.fallback == "true"; }

// A key has the same option in every operation that has it.
Key key_named(const Mention& mention) {
  for (const Operation* operation : commands()) {
    const Keys keys = operation->request_keys();
    const Key* key = find_key(keys, mention.key);
    if (key != nullptr && (mention.operation.empty() || mention.operation == operation->name)) return *key;
  }
  return {mention.key};
}

}  // namespace

std::vector<const Operation*> commands() {
  std::vector<const Operation*> all;
  for (const Operation& operation : operations::all_operations()) {
    if (operation.product != Operation::Product::internal) all.push_back(&operation);
  }
  return all;
}

Keys options_of(const Operation& operation) {
  Keys keys = operation.request_keys();
  std::erase_if(keys, [&](const Key& key) {
    const bool is_idle = operation.subject == Operation::Subject::values && key.name != "set" &&
                         key.name != "load" && find_key(operations::request_setup_keys(), key.name) != nullptr;
    return is_idle || key.kind == Key::Kind::measures || key.kind == Key::Kind::section ||
           key.kind == Key::Kind::sections;
  });
  if (operation.product != Operation::Product::document) {
    keys.push_back({"json", Key::Kind::flag, "", "Print the results as one JSON object"});
  }
  if (operation.name == "run" || operation.name == "draw" || operation.name == "report") {
    keys.push_back(
        {"watch", Key::Kind::flag, "", "Do it again whenever a file that it reads changes, until Ctrl-C"});
  }
  return keys;
}

std::string option_names(const Key& key) {
  if (!key.option.empty()) return key.option;
  std::string name = (is_negated(key) ? "--no-" : "--") + key.name;
  std::ranges::replace_if(
      name, [](char letter) { return letter == '_' || letter == '.'; }, '-');
  return name;
}

std::string option_name(const Key& key) {
  const std::string names = option_names(key);
  return names.substr(names.find(',') + 1);
}

bool is_positional(const Key& key) { return !option_names(key).starts_with('-'); }

bool may_repeat(const Key& key) {
  using enum Key::Kind;
  return key.kind != value && key.kind != whole_number && key.kind != choice && key.kind != flag &&
         key.kind != output;
}

std::string option_help(const Key& key) {
  std::string help = key.description();
  if (is_negated(key)) help = "Do not " + help.replace(0, 1, 1, static_cast<char>(help[0] - 'A' + 'a'));
  return help;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("_-+=.,:/%").find(letter) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  std::string quoted = "'";
  for (const char letter : word) quoted += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return quoted + "'";
}

std::string spelt_as_option(const Mention& mention) {
  // A value alone may stand in a file as well as in an option, and an option takes that spelling too.
  if (mention.key.empty() && mention.operation.empty()) return spelt_as_yaml(mention);
  std::vector<std::string> words;
  if (!mention.operation.empty()) words = {"sensim", mention.operation};
  const Key key = key_named(mention);
  if (!mention.key.empty() && !is_positional(key)) words.push_back(option_name(key));
  const std::string value = joined(mention.values, mention.form == Mention::Form::bounds ? ".." : ",");
  if (!value.empty()) words.push_back(shell_word(mention.entry.empty() ? value : mention.entry + "=" + value));
  return mention.operation.empty() ? joined(words, " ") : "'" + joined(words, " ") + "'";
}

}  // namespace sensim::cli
