#include "operations/detail/study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim::operations {
namespace {

std::vector<std::string> missing_keys(const Operation& operation, const Yaml& keys) {
  std::vector<std::string> missing = *operation.whole_study;
  // Each of a fit's experiments has its own recordings, and may free its own parameters.
  std::erase_if(missing, [&](const std::string& key) {
    return keys.find(key) != nullptr || keys.find("experiments") != nullptr;
  });
  return missing;
}

// An entry of the request takes the place of the study's. The request may name one twice.
void amend_entries(Yaml& map, const Yaml& given) {
  if (map.map().keys.empty()) {
    map = given;
    return;
  }
  for (std::size_t i = 0; i < given.map().keys.size(); ++i) {
    const auto own = std::ranges::find_if(
        map.keys, [&](const Yaml& key) { return key.text == given.keys[i].text && key.where.is_on_a_line(); });
    if (own == map.keys.end()) {
      map.keys.push_back(given.keys[i]);
      map.items.push_back(given.items[i]);
    } else {
      map.items[own - map.keys.begin()] = given.items[i];
      *own = given.keys[i];
    }
  }
}

}  // namespace

const Operation& type_of_study(const Yaml& study) {
  std::vector<std::string> names;
  for (const Operation& operation : all_operations()) {
    if (operation.whole_study && operation.product != Operation::Product::internal) names.push_back(operation.name);
  }
  return find_operation(names[parse_choice(study.at("type"), names, "kind of study")]);
}

Yaml study_for(const Definition& diagram, const Operation& operation, const Yaml& keys) {
  // An internal step of a study has a name such as `sweep.rows`.
  const std::string type = operation.name.substr(0, operation.name.find('.'));
  const std::string name = keys.text_at("study");
  const std::vector<std::string> missing = missing_keys(operation, keys);
  if (name.empty() && missing.empty()) return {Yaml::Kind::map, {}, argument_location("sensim", type)};

  std::vector<std::string> known;
  const Yaml* studies = diagram.yaml.find("studies");
  for (std::size_t i = 0; studies != nullptr && i < studies->map().keys.size(); ++i) {
    const Yaml& study = studies->items[i];
    const std::string& own = type_of_study(study).name;
    if (own != type && name == studies->keys[i].text) {
      refuse(keys.at("study").where, fmt::format("this study is of type '{}'", own),
             {"Run it with {}.", {{.operation = own}}});
    }
    if (own != type) continue;
    if (name.empty() || name == studies->keys[i].text) {
      KeyReader(find_operation(type).study_keys(), study).refuse_others();
      return study;
    }
    known.push_back(studies->keys[i].text);
  }
  if (!name.empty()) {
    refuse(keys.at("study").where, fmt::format("the diagram has no {} '{}'", type, name), suggest(name, known));
  }
  std::vector<Mention> mentions;
  mentions.reserve(missing.size() + 1);
  for (const std::string& key : missing) mentions.push_back({.key = key});
  mentions.push_back({.operation = type, .key = "help"});
  refuse(diagram.yaml.where, fmt::format("the diagram has no {} among its studies", type),
         {"Add one, or say what is wanted with " + list_of(std::vector<std::string>(missing.size(), "{}")) +
              ". See {}.",
          mentions});
}

Yaml amended_study(Yaml study, const Operation& operation, const Request& request) {
  for (std::size_t i = 0; i < request.keys.keys.size(); ++i) {
    const Yaml& name = request.keys.keys[i];
    const Yaml& given = request.keys.items[i];
    if (operation.subject != Operation::Subject::nothing && find_key(request_setup_keys(), name.text) != nullptr) {
      continue;
    }
    // `test.against` is the key `against` of the section `test`.
    const std::size_t dot = name.text.find('.');
    Yaml& section =
        dot == std::string::npos ? study : study.entry({Yaml::Kind::scalar, name.text.substr(0, dot), name.where});
    section.map();
    Yaml& value = section.entry({Yaml::Kind::scalar, name.text.substr(dot + 1), name.where});
    if (value.is_map() && given.is_map() && name.text != "free") {
      amend_entries(value, given);
    } else if (!value.is_map() && std::ranges::count(request.adding, name.text) > 0) {
      value = {Yaml::Kind::list, {}, given.where, {}, value.one_or_more()};
      value.items.insert(value.items.end(), given.items.begin(), given.items.end());
    } else {
      value = given;
    }
  }
  return study;
}

std::vector<std::pair<Yaml, Yaml>> by_precedence(const Yaml* map, char qualifier) {
  std::vector<std::pair<Yaml, Yaml>> entries;
  for (int rank = 0; map != nullptr && rank < 4; ++rank) {
    for (std::size_t i = 0; i < map->map().keys.size(); ++i) {
      const Yaml& name = map->keys[i];
      const int own =
          (name.where.is_on_a_line() ? 0 : 2) + (name.text.find(qualifier) == std::string::npos ? 0 : 1);
      if (own == rank) entries.emplace_back(name, map->items[i]);
    }
  }
  return entries;
}

}  // namespace sensim::operations
