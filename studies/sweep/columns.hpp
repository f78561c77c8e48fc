// Checks on a study's table, which are made before the work begins.
#pragma once

#include <vector>

#include "core/base/diagnostic.hpp"
#include "core/base/result_table.hpp"

namespace sensim {

/// Refuses two columns of one name, as when a measure is named like a parameter that is varied.
void require_distinct(const std::vector<Column>& columns, const Location& where);

/// For a table that is held in memory: refuses more than `most_rows` rows, or more than ten times that many
/// numbers.
void require_room(std::size_t rows, std::size_t columns, const Location& where, std::size_t most_rows = 1'000'000);

}  // namespace sensim
