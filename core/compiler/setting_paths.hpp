// Which members of a diagram the path of a setting stands for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// The pattern `row.r` matches the r of every element, and `row(2).r` that of one.
bool path_matches(std::string_view pattern, std::string_view path);

/// Returns the full path of each parameter, input, source block or start value that the pattern matches, in a model
/// as `flatten` returns it. The elements of a row are in order.
std::vector<std::string> paths_matching(const FlatModel& model, std::string_view pattern);

}  // namespace sensim
