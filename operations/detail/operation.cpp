#include <algorithm>

#include "operations/detail/call.hpp"

namespace sensim::operations {

const Keys& request_setup_keys() {
  static const Keys keys =
      value_keys() +
      Keys{{"load", Key::Kind::texts, "FILE", "Take the values of a saved fit or design"}, measures_key()} +
      simulation_keys();
  return keys;
}

Keys keys_of_recordings() { return recording_keys(); }

Keys Operation::request_keys() const {
  Keys keys;
  if (subject != Subject::nothing) {
    const bool takes_several = subject == Subject::diagrams;
    keys.push_back({.name = "diagram",
                    .kind = takes_several ? Key::Kind::texts : Key::Kind::value,
                    .help = takes_several ? "YAML files, or the names of shipped diagrams"
                                          : "A YAML file, or the name of a shipped diagram",
                    .option = "DIAGRAM",
                    .required = true});
  }
  if (whole_study) keys.push_back({"study", Key::Kind::value, "NAME", "One of the diagram's studies of this type"});
  std::ranges::copy_if(own_keys, std::back_inserter(keys),
                       [](const Key& key) { return key.scope != Key::Scope::file; });
  return subject == Subject::nothing ? keys : keys + request_setup_keys();
}

Keys Operation::study_keys() const {
  Keys keys{{.name = "type"}, description_key()};
  std::ranges::copy_if(own_keys, std::back_inserter(keys),
                       [](const Key& key) { return key.scope != Key::Scope::request; });
  return keys + setup_keys();
}

const Operation& find_operation(const std::string& name) {
  std::vector<std::string> names;
  for (const Operation& operation : all_operations()) {
    if (operation.name == name) return operation;
    if (operation.product != Operation::Product::internal) names.push_back(operation.name);
  }
  refuse({}, "unknown command '" + name + "'", suggest(name, names));
}

Result perform(const Request& request, Context& context) {
  return Call(find_operation(request.operation), request, context).finish();
}

std::string version() { return SENSIM_VERSION; }

}  // namespace sensim::operations
