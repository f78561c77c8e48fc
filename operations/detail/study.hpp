// How a request finds and amends one of the named `studies` of a diagram.
#pragma once

#include "core/language/definition.hpp"
#include "operations/operations.hpp"

namespace sensim::operations {

/// The operation that a study's `type` names.
const Operation& type_of_study(const Yaml& study);

/// The study that the key `study` names. Without that key it is an empty map if the request's keys define a whole
/// study, and otherwise the diagram's first study of this type.
Yaml study_for(const Definition& diagram, const Operation& operation, const Yaml& keys);

/// The study with the request's keys in place of its own. A map is amended entry by entry.
Yaml amended_study(Yaml study, const Operation& operation, const Request& request);

/// The entries of a map in rising order of precedence: a request's come after a file's, and a name that holds
/// `qualifier`, such as `y.rms`, after one that does not.
std::vector<std::pair<Yaml, Yaml>> by_precedence(const Yaml* map, char qualifier);

}  // namespace sensim::operations
