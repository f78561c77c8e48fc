// The diagram format as a JSON Schema (draft-07). It refuses nothing that sensim accepts.
#pragma once

#include <string>

#include "core/language/library.hpp"

namespace sensim {

/// With a `diagram`, the types and domains that its file can see are added.
std::string json_schema(const Library& library, const Definition* diagram);

}  // namespace sensim
