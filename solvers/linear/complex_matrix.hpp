#pragma once

#include "solvers/linear/linear_system.hpp"

namespace sensim {

/// An `IterationMatrix` of one lane with a complex alpha, held as a real matrix of twice the size.
class ComplexMatrix {
 public:
  explicit ComplexMatrix(const System& system);

  /// `jacobian` is `IterationMatrix::jacobian()`, and the others are the parts of alpha. Returns false if the
  /// matrix is singular.
  bool factor(std::span<const double> jacobian, double real, double imaginary);
  /// Solves in place. `pairs` holds the real and the imaginary part of each state's right side.
  void solve(std::vector<double>& pairs);

 private:
  const System& system_;
  Sparsity sparsity_;
  LinearSystem factors_;
  std::vector<double> entries_;
};

}  // namespace sensim
