// Newton's method for equations whose slopes change by many orders of magnitude, as those of diodes and valves do.
#pragma once

#include <span>
#include <vector>

namespace sensim {

/// The equations F(u) = 0. Each function works on the present unknowns.
class NonlinearEquations {
 public:
  virtual ~NonlinearEquations() = default;

  /// Moves the unknowns to `u` and gives -F there. Returns false if that is not finite.
  virtual bool evaluate(std::span<const double> u, std::span<double> negated_residuals) = 0;
  /// The rounding error of each residual.
  virtual void rounding(std::span<double> errors) = 0;
  /// Factors the Jacobian, and returns false if it is singular.
  virtual bool factor() = 0;
  /// Solves in place with the last factors.
  virtual void solve(std::span<double> right_side) = 0;
};

/// Follows the Newton path, along which all residuals fall in proportion. A step that strays from that path is cut
/// so that it ends just past the kink or the knee that bent it, where the next Jacobian has the new slope. This is
/// the method of Katzenelson ("An algorithm for solving nonlinear resistor networks") without the need to know
/// where the kinks are, and it limits the step at a junction as SPICE does.
class PathNewton {
 public:
  explicit PathNewton(std::size_t size);

  /// Solves from the start `u`, which it replaces by the solution. Each unknown is found to `tolerance` times the
  /// sum of its size and its floor. Returns false on failure, and `u` is then undefined.
  bool solve(NonlinearEquations& equations, std::span<double> u, std::span<const double> floors, double tolerance);

 private:
  double correct(NonlinearEquations& equations, std::vector<double>& correction) const;
  double size_of(const std::vector<double>& change) const;
  double deviation(NonlinearEquations& equations, std::span<const double> u, double damping);
  bool find_damping(NonlinearEquations& equations, std::span<const double> u);

  std::vector<double> residuals_;
  std::vector<double> noise_;  // residuals below this count as zero
  std::vector<double> step_;
  std::vector<double> scales_;
  std::vector<double> trial_;
  std::vector<double> next_step_;
};

}  // namespace sensim
