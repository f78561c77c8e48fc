// A diagram that is held by a program, and must not depend on its files any longer.
#pragma once

#include "core/language/definition.hpp"

namespace sensim {

/// Has this thread's job carry every recording that the diagram or its imports name. One that cannot be read is
/// left to fail when it is needed.
void carry_recordings(const Definition& diagram);

}  // namespace sensim
