#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Forgets derivatives that nothing reads, so that a variable without a `rate` is the highest of its line.
void drop_unread_derivatives(FlatModel& model);

/// Finds equations that pair up with unknowns and yet are linearly dependent in them, as with a capacitor between
/// two free nodes or a network without a reference. One of each set is replaced by the combination in which the
/// unknowns cancel, which the structural passes can see (Tan, Nedialkov and Pryce, "Conversion methods for
/// improving structural analysis of differential-algebraic equation systems"). Returns whether any was.
bool expose_dependence(FlatModel& model);

}  // namespace sensim
