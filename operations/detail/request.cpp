#include "operations/request.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/language/finding.hpp"
#include "signals/formats/cached_waveform.hpp"

namespace sensim::operations {
namespace {

Yaml scalar_or_map(const Yaml& value, const std::string& name) {
  return value.text.starts_with('{') ? parse_yaml(argument_location(name, value.text).file) : value;
}

void append_entry(Yaml& map, const Yaml& key, Yaml value) {
  map.keys.push_back(key);
  map.items.push_back(std::move(value));
}

}  // namespace

void Request::add_text(const Key& key, const Location& text) {
  using enum Key::Kind;
  Yaml& node = keys.entry({Yaml::Kind::scalar, key.name, text});
  const bool is_single =
      key.kind == value || key.kind == whole_number || key.kind == choice || key.kind == flag || key.kind == output;
  if (is_single) {
    node = yaml_scalar(text);
  } else if (text.text().starts_with('{') || key.kind == measures || key.kind == section || key.kind == sections) {
    node = parse_yaml(text.file);
  } else if (key.kind == texts || key.kind == list || key.kind == range || key.kind == free) {
    node.kind = Yaml::Kind::list;
    std::ranges::move(key.kind == texts ? std::vector{yaml_scalar(text)} : split_at_commas(text),
                      std::back_inserter(node.items));
    if (!key.choices.empty()) adding.push_back(key.name);
  } else if (key.kind == quantities) {
    for (const Yaml& item : split_at_commas(text)) {
      const auto [name, quantity] = split_assignment(item.where);
      append_entry(node, name, quantity);
    }
  } else if (key.kind == axes || key.kind == distributions) {
    const auto [name, values] = split_assignment(text);
    if (node.find(name.text) != nullptr) {
      refuse(name.where, fmt::format("'{}' is varied twice", name.text), "Give all its values in one list.");
    }
    const bool is_yaml = values.text.starts_with('{') || values.text.starts_with('[');
    const std::vector<Yaml> items = is_yaml
                                        ? std::vector{parse_yaml(argument_location(name.text, values.text).file)}
                                        : split_at_commas(values.where);
    append_entry(node, name, items.size() == 1 ? items[0] : Yaml{Yaml::Kind::list, {}, values.where, {}, items});
  } else {
    const auto [name, given] = split_assignment(text);
    append_entry(node, name, key.kind == settings ? scalar_or_map(given, name.text) : given);
  }
}

FileCache cache_with_diagram(const std::string& name, const std::string& text) {
  return {{diagram_key(name), std::make_shared<std::string>(packed_source({name, text}))}};
}

Yaml recording_from_samples(FileCache& cache, const std::string& name, std::vector<double> times,
                            std::vector<double> values, const std::string& unit, bool hold) {
  return yaml_scalar(cache_samples(
      cache, name, {name, parse_unit(unit, argument_location(name, unit)), std::move(times), std::move(values)},
      hold));
}

}  // namespace sensim::operations
