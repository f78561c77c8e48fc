// Bounded nonlinear least squares by a trust region (More, "The Levenberg-Marquardt algorithm: implementation and
// theory"), and the statistics of its solution.
#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace sensim {

using Numbers = std::vector<double>;
using Columns = std::vector<Numbers>;

struct LeastSquares {
  /// Both return nothing where the model fails. The Jacobian has a column for each parameter.
  std::function<std::optional<Numbers>(const Numbers& x)> residuals;
  std::function<std::optional<Columns>(const Numbers& x)> jacobian;
  Numbers lower;
  Numbers upper;
  Numbers typical;      ///< sizes of the parameters, above zero
  double accuracy = 0;  ///< of the Jacobian's columns, relative to their size
};

struct Minimum {
  Numbers x;
  double cost = 0;  ///< the sum of squares
  int iterations = 0;
  bool converged = false;
};

/// Finds a local minimum from `start`, which must lie within the bounds. Returns nothing if the model fails there.
std::optional<Minimum> minimise(const LeastSquares& problem, const Numbers& start);

struct Covariance {
  /// The pseudo-inverse of J'J, over the directions that the data determine.
  Columns matrix;
  /// Each set of parameters that can move together without changing the residuals.
  std::vector<std::vector<std::size_t>> unidentifiable_groups;
};

/// `accuracy` is that of the Jacobian's columns, relative to their size.
Covariance covariance_of(const Columns& jacobian, double accuracy);

/// The half width of Student's 95 % interval, in standard errors.
double student_95(std::size_t degrees_of_freedom);

}  // namespace sensim
