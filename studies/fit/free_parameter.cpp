#include "studies/fit/free_parameter.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim {

void FreeParameter::bound(Tunable& tunable) const {
  const auto value_of = [&](const Yaml& node) {
    return value_in_si(parse_quantity(node.scalar(), node.where), tunable.unit, node.where);
  };
  if (min) tunable.min = std::max(tunable.min, value_of(*min));
  if (max) tunable.max = std::min(tunable.max, value_of(*max));
  if (!(tunable.min < tunable.max)) {
    refuse(path.where, fmt::format("the bounds of '{}' leave it no room", path.text));
  }
  tunable.value = std::clamp(tunable.value, tunable.min, tunable.max);
}

FreeParameter parse_free(const Location& text) {
  if (text.text().empty()) refuse(text, "a parameter's name is missing here");
  if (text.text().find('=') == std::string_view::npos) return {yaml_scalar(text)};
  const auto [path, bounds] = split_assignment(text);
  const std::size_t dots = bounds.text.find("..");
  if (dots == std::string::npos) {
    refuse(bounds.where, "bounds are written MIN..MAX", {"To start from another value, use {}.", {{.key = "set"}}});
  }
  FreeParameter free{path};
  if (dots > 0) free.min = yaml_scalar(bounds.where.part(0, dots));
  if (dots + 2 < bounds.text.size()) {
    free.max = yaml_scalar(bounds.where.part(dots + 2, bounds.text.size() - dots - 2));
  }
  return free;
}

std::vector<FreeParameter> read_free(const Yaml* node) {
  std::vector<FreeParameter> all;
  if (node == nullptr) return all;
  for (const Yaml& name : node->is_map() ? node->keys : node->one_or_more()) {
    FreeParameter& free = all.emplace_back(parse_free(name.part(0, name.scalar().size())));
    if (!node->is_map()) continue;
    const Yaml& bounds = node->at(name.text);
    bounds.allow_keys({"min", "max"});
    if (const Yaml* min = bounds.find("min")) free.min = *min;
    if (const Yaml* max = bounds.find("max")) free.max = *max;
  }
  return all;
}

void add_free(const std::vector<FreeParameter>& free, Setup& setup) {
  for (const FreeParameter& each : free) {
    if (std::ranges::count(free, each.path.text, [](const FreeParameter& other) { return other.path.text; }) > 1) {
      refuse(each.path.where, fmt::format("'{}' is freed twice", each.path.text));
    }
    setup.settings.push_back({.path = each.path.text,
                              .where = each.path.where,
                              .value = {.where = each.path.where},
                              .tunable = true,
                              .keeps_value = true});
  }
}

std::vector<Tunable> tunables_of(const std::shared_ptr<const Definition>& diagram, Setup setup,
                                 const std::vector<FreeParameter>& free) {
  add_free(free, setup);
  std::vector<Tunable> tunables = setup.flatten(diagram).tunables;
  for (std::size_t i = 0; i < free.size(); ++i) free[i].bound(tunables[i]);
  return tunables;
}

}  // namespace sensim
