#include "core/compiler/setting_paths.hpp"

#include <set>

namespace sensim {

bool path_matches(std::string_view pattern, std::string_view path) {
  while (!path.empty()) {
    if (path.front() == '(' && !pattern.starts_with('(')) {
      path.remove_prefix(path.find(')') + 1);
    } else if (pattern.starts_with(path.front())) {
      path.remove_prefix(1);
      pattern.remove_prefix(1);
    } else {
      return false;
    }
  }
  return pattern.empty();
}

std::vector<std::string> paths_matching(const FlatModel& model, std::string_view pattern) {
  const std::string_view last = pattern.substr(pattern.rfind('.') + 1);
  const std::string name(last.substr(0, last.find('(')));
  std::vector<std::string> paths;
  std::set<std::string> seen;
  const auto consider = [&](const std::string& path) {
    if (path_matches(pattern, path) && seen.insert(path).second) paths.push_back(path);
  };
  for (InstanceId id = 1; id < static_cast<InstanceId>(model.instances.size()); ++id) {
    const Instance& instance = model.instances[id];
    if (instance.block->name == name) consider(model.path_of(id));
    const Member* member = instance.definition->find(name);
    if (member != nullptr && member->kind == Member::Kind::parameter) consider(model.path_of(id) + "." + name);
  }
  for (VariableId id = 0; id < static_cast<VariableId>(model.variables.size()); ++id) {
    const Member& member = *model.variables[id].member;
    if (member.kind == Member::Kind::input) {
      if (member.name == name) consider(model.name_of(id));
    } else if (name == "initial") {
      consider(model.name_of(id) + ".initial");
    }
  }
  return paths;
}

}  // namespace sensim
