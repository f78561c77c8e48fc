// Reads a diagram's recordings in advance, so that a program which holds it no longer depends on the files.
#pragma once

#include "core/base/context.hpp"
#include "core/language/definition.hpp"

namespace sensim {

/// Puts in the context's cache every recording that the diagram or its imports name. One that cannot be read is
/// left to fail when it is needed.
void cache_recordings(const Definition& diagram, Context& context);

}  // namespace sensim
