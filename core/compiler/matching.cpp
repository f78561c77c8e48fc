#include "core/compiler/matching.hpp"

#include <algorithm>

namespace sensim {

Pattern transpose(const Pattern& pattern, std::size_t columns) {
  Pattern rows(columns);
  for (std::size_t row = 0; row < pattern.size(); ++row) {
    for (const int column : pattern[row]) rows[column].push_back(static_cast<int>(row));
  }
  return rows;
}

void Matching::resize(std::size_t columns) {
  column_of_.resize(pattern_.size(), free);
  row_of_.resize(columns, free);
  visits_.resize(columns);
  looked_at_.resize(pattern_.size());
}

void Matching::pair(int row, int column) {
  column_of_[row] = column;
  row_of_[column] = row;
}

void Matching::pair_forced() {
  const Pattern rows_of = transpose(pattern_, row_of_.size());
  std::vector<std::size_t> open(pattern_.size());
  std::vector<int> forced;
  for (std::size_t row = 0; row < pattern_.size(); ++row) {
    open[row] = pattern_[row].size();
    if (open[row] == 1) forced.push_back(static_cast<int>(row));
  }
  for (std::size_t next = 0; next < forced.size(); ++next) {
    const int row = forced[next];
    if (open[row] == 0) continue;
    const int column = *std::ranges::find_if(pattern_[row], [this](int each) { return row_of_[each] == free; });
    pair(row, column);
    for (const int other : rows_of[column]) {
      if (--open[other] == 1) forced.push_back(other);
    }
  }
}

// A column that is taken stays so, and need not be looked at again (the look-ahead of Duff's algorithm). This may
// miss a free column if the row has changed.
int Matching::unseen_free_column(int row) {
  const std::vector<int>& columns = pattern_[row];
  std::size_t& at = looked_at_[row];
  while (at < columns.size() && row_of_[columns[at]] != free) ++at;
  return at < columns.size() ? columns[at] : free;
}

bool Matching::augment(int row) {
  if (column_of_[row] != free) return true;
  // The search is breadth first. In a row of blocks a free column is usually near, whereas a depth-first search
  // could walk the whole row.
  ++visit_;
  tried_rows_.assign(1, row);
  std::vector<std::size_t> reached_from(1);
  const auto takes = [&](std::size_t last, int column) {
    if (column == free) return false;
    for (std::size_t at = last; column != free; at = reached_from[at]) {
      const int given_up = column_of_[tried_rows_[at]];
      pair(tried_rows_[at], column);
      column = given_up;
    }
    return true;
  };
  for (std::size_t next = 0; next < tried_rows_.size(); ++next) {
    if (takes(next, unseen_free_column(tried_rows_[next]))) return true;
    for (const int column : pattern_[tried_rows_[next]]) {
      if (visits_[column] == visit_) continue;
      visits_[column] = visit_;
      if (row_of_[column] == free) return takes(next, column);
      tried_rows_.push_back(row_of_[column]);
      reached_from.push_back(next);
    }
  }
  return false;
}

}  // namespace sensim
