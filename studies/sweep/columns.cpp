#include "studies/sweep/columns.hpp"

#include <fmt/core.h>

#include <set>

namespace sensim {

void require_distinct(const std::vector<Column>& columns, const Location& where) {
  std::set<std::string> seen;
  for (const Column& column : columns) {
    if (seen.insert(column.name).second) continue;
    refuse(where, fmt::format("the table would have two columns named '{}'", column.name),
           "Rename that parameter or measure.");
  }
}

void require_room(std::size_t rows, std::size_t columns, const Location& where, std::size_t most_rows) {
  if (rows > most_rows) {
    refuse(where, fmt::format("this asks for {} points, and the limit is {}", rows, most_rows), "Take fewer.");
  }
  if (rows * columns > 10 * most_rows) {
    refuse(where,
           fmt::format("this asks for {} rows of {} numbers, and the limit is {} numbers in all", rows, columns,
                       10 * most_rows),
           "Take fewer.");
  }
}

}  // namespace sensim
