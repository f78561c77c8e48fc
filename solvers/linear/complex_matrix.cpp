#include "solvers/linear/complex_matrix.hpp"

namespace sensim {
namespace {

// Calls `take(row, entry, part, has_alpha)` for each entry of each column in turn, and `end()` after a column.
// `entry` is that of the real matrix, and `part` is 0 for its real part, or else the sign of the imaginary.
template <class Take, class End>
void for_each_entry(const System& system, const Take& take, const End& end) {
  const Sparsity& real = system.sparsity;
  for (int column = 0; column < 2 * real.size(); ++column, end()) {
    for (int entry = real.starts[column / 2]; entry < real.starts[column / 2 + 1]; ++entry) {
      const int row = real.rows[entry];
      const bool has_alpha = row == column / 2 && row < system.states;
      if (has_alpha && column % 2 == 1) take(2 * row, entry, -1, has_alpha);
      take(2 * row + column % 2, entry, 0, has_alpha);
      if (has_alpha && column % 2 == 0) take(2 * row + 1, entry, 1, has_alpha);
    }
  }
}

}  // namespace

ComplexMatrix::ComplexMatrix(const System& system) : system_(system), factors_(sparsity_) {
  for_each_entry(
      system, [&](int row, int, int, bool) { sparsity_.rows.push_back(row); },
      [&] { sparsity_.starts.push_back(static_cast<int>(sparsity_.rows.size())); });
}

bool ComplexMatrix::factor(std::span<const double> jacobian, double real, double imaginary) {
  entries_.clear();
  const auto take = [&](int /*row*/, int entry, int part, bool has_alpha) {
    entries_.push_back(part != 0 ? part * imaginary : (has_alpha ? real : 0) - jacobian[entry]);
  };
  for_each_entry(system_, take, [] {});
  return factors_.factor(entries_);
}

void ComplexMatrix::solve(std::vector<double>& pairs) {
  const std::size_t given = pairs.size();
  pairs.resize(sparsity_.size());
  factors_.solve(pairs);
  pairs.resize(given);
}

}  // namespace sensim
