// How a block looks: its definition's `symbol`, its own `draw`, and the values that it was given.
#pragma once

#include <set>

#include "core/compiler/flatten/elaborator.hpp"
#include "report/drawing/schematic.hpp"

namespace sensim::drawing {

/// Sets the part's shape, text and values, and the signs of its inputs. Returns the parameters and inputs that its
/// formula shows. Refuses a symbol that is misspelt.
std::set<std::string> dress(Part& part, Elaborator& elaborator, InstanceId block, bool with_values);

}  // namespace sensim::drawing
