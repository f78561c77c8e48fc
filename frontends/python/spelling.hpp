#pragma once

#include "core/base/advice.hpp"

namespace sensim::python {

/// The argument for a key. It has the key's name unless that is a word of Python's own.
std::string argument_name(const std::string& key);

std::string spelt_in_python(const Mention& mention);

}  // namespace sensim::python
