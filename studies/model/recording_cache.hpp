// A diagram that is held by a program, and must not depend on its files any longer.
#pragma once

#include "core/base/context.hpp"
#include "core/language/definition.hpp"

namespace sensim {

/// Puts in the context's cache every recording that the diagram or its imports name. One that cannot be read is
/// left to fail when it is needed.
void cache_recordings(const Definition& diagram, Context& context);

}  // namespace sensim
