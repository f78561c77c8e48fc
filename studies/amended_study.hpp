// A study as a user asks for it from outside the file.
#pragma once

#include "core/language/definition.hpp"

namespace sensim {

/// With no name, keys that say enough make a study of their own. Otherwise they amend the diagram's study of that
/// name, or its first of that type.
Yaml amended_study(const Definition& diagram, const std::string& type, const Location& name, const Yaml& keys);

}  // namespace sensim
