#pragma once

#include "core/symbolic/curve.hpp"

namespace sensim {

/// The knots of a table that give its shape to within a thousandth of its range: every peak, but few points of a
/// smooth curve. They are returned as the knots of a new table, whose values mean nothing.
Table breakpoints_of(const Table& table);

}  // namespace sensim
