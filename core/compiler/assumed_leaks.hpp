// A shut valve, an open contact and a blocking diode of the library each let a little through, so that the
// equations stay regular. A steady state must not come about through such a leak, so the search can seal it.
#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Adds a switch for each leak whose size the user has not stated. The switch keeps whatever value it is given. At
/// 0, where it starts, the model is unchanged. At 1 the leak is too small ever to matter. Its origin is the leak's
/// parameter. Call this once, before `compile`.
void make_leaks_sealable(FlatModel& model);

/// The indices of those switches.
std::vector<int> leak_seals(const FlatModel& model);

}  // namespace sensim
