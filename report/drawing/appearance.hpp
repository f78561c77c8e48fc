// How a block looks: its definition's `symbol`, its own `draw`, and the values that it was given.
#pragma once

#include <set>

#include "core/compiler/flatten/elaborator.hpp"
#include "report/drawing/schematic.hpp"

namespace sensim::drawing {

/// Sets the part's shape, text and listed values, and the signs of its inputs. The part must already have its
/// terminals. Returns the names of the parameters and inputs that the symbol itself shows. Throws `InputError` if
/// the symbol names an unknown shape or parameter.
std::set<std::string> set_appearance(Part& part, Elaborator& elaborator, InstanceId block, bool with_values);

}  // namespace sensim::drawing
