#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/compiler/system.hpp"

namespace sensim {

/// The LU factors of a matrix of fixed sparsity: dense where it is small, by KLU where it is large.
class LinearSystem {
 public:
  /// `sparsity` must outlive this object.
  explicit LinearSystem(const Sparsity& sparsity);
  LinearSystem(LinearSystem&&) noexcept;
  ~LinearSystem();

  /// `values` are in the order of the sparsity. Returns false if the matrix is singular or not finite. Values that
  /// have not changed cost only a comparison.
  bool factor(std::span<const double> values);
  /// Solves in place. The last `factor` must have succeeded.
  void solve(std::span<double> right_side);

 private:
  struct Klu;

  bool factor_dense();
  bool factor_sparse();

  const Sparsity& sparsity_;
  std::vector<double> values_;
  bool regular_ = false;
  std::vector<double> dense_;  // by rows

  std::vector<int> swaps_;
  std::unique_ptr<Klu> klu_;
};

}  // namespace sensim
