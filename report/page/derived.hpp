// Evaluates the parameters that are written as expressions, for the report.
#pragma once

#include <map>

#include "report/instances.hpp"

namespace sensim::page {

/// Typeset values such as `1.5 mm`, by the owning instance and the parameter.
using DerivedValues = std::map<std::pair<InstanceId, const Member*>, std::string>;

/// The values of the derived scalar parameters of `owners`. The diagram must compile.
DerivedValues derived_values(Instances& instances, const Setup& setup, const std::vector<InstanceId>& owners);

}  // namespace sensim::page
