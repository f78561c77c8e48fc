// Gaussian elimination on sparse rows, one row at a time. The caller chooses the pivots.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

namespace sensim {

using SparseRow = std::map<int, double>;  ///< from column to value

class Elimination {
 public:
  /// Eliminates the pivots of all earlier rows from `row`. Entries that cancel to rounding error are dropped.
  SparseRow reduce(SparseRow row);
  /// Stores a reduced row, with which the column `pivot` will be eliminated from later rows.
  void add(SparseRow row, int pivot);
  /// The number of entries updated so far.
  std::size_t work() const { return work_; }

 private:
  std::vector<std::pair<int, SparseRow>> rows_;
  std::unordered_map<int, std::size_t> row_of_pivot_;
  std::size_t work_ = 0;
};

}  // namespace sensim
