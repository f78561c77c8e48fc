#pragma once

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Drops the derivatives that no expression reads. Afterwards a variable without a `rate` is the highest derivative
/// that occurs.
void drop_unread_derivatives(FlatModel& model);

/// Finds equations that are structurally regular but linearly dependent in their highest derivatives, as with a
/// capacitor between two free nodes or a network without a reference. One equation of each dependent set is
/// replaced by the linear combination in which those unknowns cancel, so that structural analysis sees the
/// dependence (Tan, Nedialkov and Pryce, "Conversion methods for improving structural analysis of
/// differential-algebraic equation systems"). Only equations with constant coefficients are examined. Returns
/// whether any equation was replaced.
bool expose_dependence(FlatModel& model);

}  // namespace sensim
