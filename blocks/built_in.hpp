#pragma once

#include "core/language/library.hpp"

namespace sensim {

/// The YAML files of this folder and of diagrams/, embedded when the program is built.
const Library& built_in_library();

}  // namespace sensim
