#include "studies/study.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim {

bool has_study(const Definition& diagram, const std::string& type) {
  const Yaml* studies = diagram.yaml.find("studies");
  return studies != nullptr &&
         std::ranges::any_of(studies->map().items, [&](const Yaml& each) { return each.at("type").text == type; });
}

const Yaml& find_study(const Definition& diagram, const std::string& type, const Location& name) {
  const std::vector<std::string> types{"sweep", "compare", "fit"};
  std::vector<std::string> known;
  const Yaml* studies = diagram.yaml.find("studies");
  for (std::size_t i = 0; studies != nullptr && i < studies->map().keys.size(); ++i) {
    const Yaml& own = studies->items[i].at("type");
    if (std::ranges::find(types, own.scalar()) == types.end()) {
      refuse(own.where, fmt::format("unknown kind of study '{}'", own.text), suggest(own.text, types));
    }
    if (own.text != type) continue;
    if (name.text().empty() || name.text() == studies->keys[i].text) return studies->items[i];
    known.push_back(studies->keys[i].text);
  }
  if (name.text().empty()) {
    refuse(diagram.yaml.where, fmt::format("the diagram has no {} among its studies", type),
           "Add one, or say what to vary on the command line.");
  }
  refuse(name, fmt::format("the diagram has no {} '{}'", type, name.text()), suggest(name.text(), known));
}

}  // namespace sensim
