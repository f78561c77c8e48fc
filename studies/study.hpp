// The named `studies` of a diagram.
#pragma once

#include "core/language/definition.hpp"

namespace sensim {

bool has_study(const Definition& diagram, const std::string& type);

/// The study of the given type with this name, or the first if the name is empty.
const Yaml& find_study(const Definition& diagram, const std::string& type, const Location& name);

}  // namespace sensim
