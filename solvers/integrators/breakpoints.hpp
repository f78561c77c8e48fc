#pragma once

#include "core/symbolic/curve.hpp"

namespace sensim {

/// Those knots of a table that give its shape within a thousandth of its range: every peak, but few points of a
/// smooth curve.
Table breakpoints_of(const Table& table);

}  // namespace sensim
