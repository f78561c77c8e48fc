// Bipartite matching of the rows and columns of a sparsity pattern, by augmenting paths.
#pragma once

#include <vector>

namespace sensim {

using Pattern = std::vector<std::vector<int>>;  ///< the columns of each row

Pattern transpose(const Pattern& pattern, std::size_t columns);

class Matching {
 public:
  static constexpr int free = -1;

  /// The pattern may grow and change between calls, provided that `resize` follows.
  Matching(const Pattern& pattern, std::size_t columns) : pattern_(pattern) { resize(columns); }
  void resize(std::size_t columns);

  int column_of(int row) const { return column_of_[row]; }
  int row_of(int column) const { return row_of_[column]; }
  void pair(int row, int column);

  /// Repeatedly matches any row that has only one free column left, in linear time. Without algebraic loops this
  /// completes the matching. Call it before any other pair is made.
  void pair_forced();
  /// Matches a row along an augmenting path; rows that are matched stay matched. If it returns false, `tried_rows`
  /// are the rows that compete for too few columns.
  bool augment(int row);
  const std::vector<int>& tried_rows() const { return tried_rows_; }

 private:
  int unseen_free_column(int row);

  const Pattern& pattern_;
  std::vector<int> column_of_;
  std::vector<int> row_of_;
  std::vector<int> visits_;
  std::vector<std::size_t> looked_at_;  // by row: how many of its columns have been found taken
  std::vector<int> tried_rows_;
  int visit_ = 0;
};

}  // namespace sensim
