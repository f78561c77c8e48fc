// Gaussian elimination on sparse rows, one row at a time, with the caller's choice of pivots.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

namespace sensim {

using SparseRow = std::map<int, double>;

class Elimination {
 public:
  /// `row` less its share of the earlier rows. Entries that cancel to rounding are dropped.
  SparseRow reduce(SparseRow row);
  /// Takes a reduced row to eliminate `pivot` from those that follow.
  void add(SparseRow row, int pivot);
  /// The number of entries updated so far.
  std::size_t work() const { return work_; }

 private:
  std::vector<std::pair<int, SparseRow>> rows_;
  std::unordered_map<int, std::size_t> row_of_pivot_;
  std::size_t work_ = 0;
};

}  // namespace sensim
