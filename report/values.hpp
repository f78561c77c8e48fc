// The values of parameters as the user wrote them, which read better than the same in SI.
#pragma once

#include "core/compiler/flatten/elaborator.hpp"

namespace sensim {

struct WrittenValue {
  const Syntax* value = nullptr;  ///< null if there is no value, or if it is a recording
  InstanceId scope = 0;           ///< the instance in which its names are resolved
  Reference holder;               ///< the member that the expression was written for
  std::string via;                ///< the first parameter name that was followed to reach it, if any
};

/// The expression given to a member by a setting, else by the block's argument, else by its default. An expression
/// that is just the name of another parameter is followed to that parameter's value.
WrittenValue written_value(Elaborator& elaborator, InstanceId owner, const Member& member);

/// The expression as it was written, with units and operators in their typeset form.
std::string printed(const Syntax& syntax);

}  // namespace sensim
