#include "core/base/keys.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/units.hpp"

namespace sensim {
namespace {

Yaml trimmed_scalar(const Location& where) {
  const std::string_view text = where.text();
  const std::size_t first = std::min(text.find_first_not_of(' '), text.size());
  return yaml_scalar(where.part(first, std::max(text.find_last_not_of(' ') + 1, first) - first));
}

const Key& declared(const Keys& keys, std::string_view name) {
  const Key* key = find_key(keys, name);
  if (key == nullptr) throw std::logic_error(fmt::format("the key '{}' is read but not declared", name));
  return *key;
}

}  // namespace

std::string Key::description() const {
  std::vector<std::string> words = choices;
  for (std::string& word : words) word.insert(0, kind == Kind::output ? "." : "");
  const std::string last = words.size() > 1 ? " or " + words.back() : "";
  if (!last.empty()) words.pop_back();
  return help + (words.empty() ? "" : ": " + joined(words, ", ") + last) +
         (fallback.empty() || kind == Kind::flag ? "" : " (default: " + fallback + ")");
}

Keys operator+(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

const Key* find_key(const Keys& keys, std::string_view name) {
  const auto found = std::ranges::find(keys, name, &Key::name);
  return found == keys.end() ? nullptr : &*found;
}

void KeyReader::refuse_others() const {
  std::vector<std::string> names;
  for (const Key& key : keys_) {
    if (key.scope != Key::Scope::request) names.push_back(key.name);
  }
  map_.allow_keys(names);
}

std::vector<Yaml> KeyReader::items(std::string_view name) const {
  return has(name) ? find(name)->one_or_more() : std::vector<Yaml>{};
}

Location KeyReader::where(std::string_view name) const { return has(name) ? find(name)->where : Location{}; }

Yaml KeyReader::given_or_default(const Key& key) const {
  return has(key.name) ? *find(key.name) : yaml_scalar(argument_location(key.name, key.fallback));
}

int KeyReader::whole_number(std::string_view name) const {
  const Key& key = declared(keys_, name);
  return parse_whole_number(given_or_default(key), key.least, key.most);
}

std::size_t KeyReader::choice(std::string_view name) const {
  const Key& key = declared(keys_, name);
  return parse_choice(given_or_default(key), key.choices, key.name);
}

bool KeyReader::flag(std::string_view name) const {
  if (!has(name)) return declared(keys_, name).fallback == "true";
  return parse_choice(*find(name), {"false", "true"}, "truth value") == 1;
}

int parse_whole_number(const Yaml& node, int least, int most) {
  const double value = value_in_si(parse_quantity(node.scalar(), node.where), {}, node.where);
  if (value != std::round(value) || value < least || value > most) {
    refuse(node.where, fmt::format("this must be a whole number from {} to {}", least, most));
  }
  return static_cast<int>(value);
}

std::size_t parse_choice(const Yaml& node, const std::vector<std::string>& words, const std::string& noun) {
  const auto found = std::ranges::find(words, node.scalar());
  if (found == words.end()) {
    refuse(node.where, fmt::format("unknown {} '{}'", noun, node.text), suggest(node.text, words));
  }
  return found - words.begin();
}

std::pair<Yaml, Yaml> split_assignment(const Location& text) {
  const std::size_t sign = text.text().find('=');
  if (sign == std::string_view::npos || sign == 0 || sign + 1 == text.length) {
    refuse(text, "NAME=VALUE is expected here", "Put quotes around it if it holds a space, as in 'l=15 mm'.");
  }
  return {trimmed_scalar(text.part(0, sign)), trimmed_scalar(text.part(sign + 1, text.length - sign - 1))};
}

std::vector<Yaml> split_at_commas(const Location& text) {
  std::vector<Yaml> parts;
  for (std::size_t from = 0; from <= text.length;) {
    const std::size_t comma = std::min(text.text().find(',', from), text.length);
    parts.push_back(trimmed_scalar(text.part(from, comma - from)));
    from = comma + 1;
  }
  return parts;
}

}  // namespace sensim
