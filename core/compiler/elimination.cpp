#include "core/compiler/elimination.hpp"

#include <cmath>
#include <set>

namespace sensim {

SparseRow Elimination::reduce(SparseRow row) {
  constexpr double rounding = 1e-14;  // relative to the term that is subtracted
  std::set<std::size_t> due;
  const auto note = [&](int column) {
    if (const auto found = row_of_pivot_.find(column); found != row_of_pivot_.end()) due.insert(found->second);
  };
  for (const auto& entry : row) note(entry.first);
  while (!due.empty()) {
    const auto& [pivot, earlier] = rows_[due.extract(due.begin()).value()];
    if (!row.contains(pivot)) continue;
    const double factor = row.extract(pivot).mapped() / earlier.at(pivot);
    for (const auto& [column, value] : earlier) {
      if (column == pivot) continue;
      double& entry = row[column];
      entry -= factor * value;
      if (std::abs(entry) <= rounding * std::abs(factor * value)) {
        row.erase(column);
      } else {
        note(column);
      }
    }
    work_ += earlier.size();
  }
  return row;
}

void Elimination::add(SparseRow row, int pivot) {
  row_of_pivot_[pivot] = rows_.size();
  rows_.emplace_back(pivot, std::move(row));
}

}  // namespace sensim
