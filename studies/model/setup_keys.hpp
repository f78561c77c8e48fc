// The keys that change how a diagram is run, wherever they are given.
#pragma once

#include "core/base/keys.hpp"

namespace sensim {

/// The keys of `simulation`. A request has them among its own, without that section.
const Keys& simulation_keys();

/// `set` and `inputs`.
const Keys& value_keys();

/// What a study, an experiment or a validation case may change: `set`, `inputs` and `simulation`.
const Keys& setup_keys();

Key description_key();
Key measures_key();
/// The axes of a grid.
Key vary_key(std::string help);

}  // namespace sensim
