#include "studies/fit/least_squares.hpp"

#include <Eigen/Core>
#include <Eigen/SVD>
#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using Svd = Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>;

constexpr int most_iterations = 1000;

Vector vector_of(const Numbers& numbers) { return Eigen::Map<const Vector>(numbers.data(), std::ssize(numbers)); }
Numbers numbers_of(const Vector& vector) { return {vector.begin(), vector.end()}; }

// The triangle R of the columns' QR factors, by modified Gram-Schmidt. With the residuals as the last column, that
// is as accurate for least squares as Householder's method (Bjorck, "Numerical methods for least squares
// problems").
Matrix r_factor_of(Columns columns) {
  const Eigen::Index count = std::ssize(columns);
  Matrix r = Matrix::Zero(count, count);
  const auto column = [&](Eigen::Index j) { return Eigen::Map<Vector>(columns[j].data(), std::ssize(columns[j])); };
  for (Eigen::Index k = 0; k < count; ++k) {
    r(k, k) = column(k).stableNorm();
    if (r(k, k) == 0) continue;
    column(k) /= r(k, k);
    for (Eigen::Index j = k + 1; j < count; ++j) {
      r(k, j) = column(k).dot(column(j));
      column(j) -= r(k, j) * column(k);
    }
  }
  return r;
}

// The trust-region subproblem: the s within the radius that minimises |a s + b|. The Levenberg-Marquardt damping is
// found by bisecting its logarithm.
Vector step_within(const Matrix& a, const Vector& b, double radius) {
  const Svd svd(a, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Eigen::ArrayXd sizes = svd.singularValues();
  constexpr double rank_tolerance = 1e-12;  // smaller singular values, relative to the largest, count as zero
  const Eigen::ArrayXd gradient =
      (sizes > rank_tolerance * sizes[0]).select(sizes * (svd.matrixU().transpose() * b).array(), 0);
  const auto step_for = [&](double damping) -> Vector { return -gradient / (sizes.square() + damping + 1e-300); };
  double damping = 0;
  if (step_for(0).norm() > radius) {
    double high = gradient.matrix().norm() / radius;
    constexpr double least_damping_share = 1e-40;  // as good as no damping
    constexpr int bisections = 30;                 // find the damping to seven digits
    double low = least_damping_share * high;
    for (int round = 0; round < bisections; ++round) {
      damping = std::sqrt(low) * std::sqrt(high);
      (step_for(damping).norm() > radius ? low : high) = damping;
    }
  }
  return svd.matrixV() * step_for(damping);
}

enum class Metric : std::uint8_t {
  effect,  // a step is scaled by the norms of the Jacobian's columns
  ratio,   // a step is scaled by the size of each parameter
};

class TrustRegion {
 public:
  TrustRegion(const LeastSquares& problem, Metric metric)
      : problem_(problem),
        metric_(metric),
        lower_(vector_of(problem.lower)),
        upper_(vector_of(problem.upper)),
        typical_(vector_of(problem.typical)),
        count_(lower_.size()),
        scales_(Vector::Zero(count_)) {}

  std::optional<Minimum> from(const Numbers& start) {
    std::optional<Numbers> first = problem_.residuals(start);
    if (!first) return std::nullopt;
    x_ = vector_of(start);
    residuals_ = std::move(*first);
    Minimum minimum;
    for (; !minimum.converged && minimum.iterations < most_iterations && linearise(); ++minimum.iterations) {
      minimum.converged = !improve();
    }
    minimum.x = numbers_of(x_);
    minimum.cost = vector_of(residuals_).squaredNorm();
    return minimum;
  }

  /// Whether the search ended on a plateau: some parameter or combination had no effect left, or a parameter had
  /// little after moving far or to a bound.
  bool ended_flat(const Numbers& start) const {
    if (r_factor_.size() == 0) return true;
    const Matrix scaled = r_factor_ * x_.cwiseAbs().cwiseMax(typical_).asDiagonal();
    // These are empirical. They trade the cost of a second search against missing a better minimum.
    constexpr double far_below = 0.03;
    constexpr int far_above = 30;
    constexpr double little_effect = 1e-2;
    constexpr double no_effect = 1e-9;
    for (Eigen::Index j = 0; j < count_; ++j) {
      const double ratio = std::abs(x_[j] / start[j]);
      const bool ran_off =
          x_[j] <= lower_[j] || x_[j] >= upper_[j] || ratio < far_below || (ratio > far_above && start[j] != 0);
      if (ran_off && scaled.col(j).norm() < little_effect * scaled.colwise().norm().maxCoeff()) return true;
    }
    const Vector effects = Svd(scaled).singularValues();
    return effects[count_ - 1] <= no_effect * effects[0];
  }

 private:
  bool linearise() {
    std::optional<Columns> columns = problem_.jacobian(numbers_of(x_));
    if (!columns) return false;
    columns->push_back(residuals_);
    const Matrix triangle = r_factor_of(std::move(*columns));
    r_factor_ = triangle.topLeftCorner(count_, count_);
    // Directions whose effect is lost in the Jacobian's errors are removed, so that no step follows them.
    const Vector norms = r_factor_.colwise().norm().cwiseMax(1e-150);
    const Svd svd(r_factor_ * norms.cwiseInverse().asDiagonal(), Eigen::ComputeFullU | Eigen::ComputeFullV);
    constexpr double already_zero = 1e-13;  // such a singular value is only rounding
    for (Eigen::Index k = 0; k < count_; ++k) {
      const double size = svd.singularValues()[k];
      if (size > already_zero && size < problem_.accuracy / 10) {
        r_factor_ -= size * svd.matrixU().col(k) * svd.matrixV().col(k).cwiseProduct(norms).transpose();
      }
    }
    reducible_ = triangle.col(count_).head(count_);
    constexpr double least_share = 1e-3;  // of its typical size, for a parameter near zero
    for (Eigen::Index j = 0; j < count_; ++j) {
      const double size = std::max(std::abs(x_[j]), least_share * typical_[j]);
      scales_[j] = metric_ == Metric::ratio ? 1 / size : std::max({scales_[j], r_factor_.col(j).norm(), 1e-150});
    }
    // Relative steps stay below one, so that no parameter jumps to zero or past it.
    constexpr double first_ratio_radius = 0.5;
    constexpr double most_ratio_radius = 0.7;
    if (radius_ == 0) {
      radius_ = metric_ == Metric::ratio ? first_ratio_radius
                                         : scales_.cwiseProduct(x_.cwiseAbs().cwiseMax(typical_)).norm();
    }
    if (metric_ == Metric::ratio) radius_ = std::min(radius_, most_ratio_radius);
    return true;
  }

  // A parameter on a bound is held there if the gradient, or else the step, would take it outside.
  Vector step_of(double radius) const {
    Matrix scaled = r_factor_ * scales_.cwiseInverse().asDiagonal();
    Vector step = -r_factor_.transpose() * reducible_;
    for (bool first = true;; first = false) {
      bool held = false;
      for (Eigen::Index j = 0; j < count_; ++j) {
        const bool leaves = (x_[j] <= lower_[j] && step[j] < 0) || (x_[j] >= upper_[j] && step[j] > 0);
        if (!leaves || scaled.col(j).isZero(0)) continue;
        scaled.col(j).setZero();
        held = true;
      }
      if (!held && !first) return step;
      step = step_within(scaled, reducible_, radius).cwiseQuotient(scales_);
      for (Eigen::Index j = 0; j < count_; ++j) step[j] = scaled.col(j).isZero(0) ? 0 : step[j];
    }
  }

  double predicted_reduction(const Vector& step) const {
    return -(r_factor_ * step).dot(2 * reducible_ + r_factor_ * step);
  }

  // Takes one trust-region step. Returns false once the cost can be reduced no further.
  bool improve() {
    // The search ends where the reduction of the cost, or the step, is so small a share that it is near rounding.
    constexpr double least_reduction = 1e-14;
    constexpr double least_failed_reduction = 1e-13;
    constexpr double stalled_reduction = 1e-12;
    constexpr double least_step = 1e-11;
    // The usual limits on the actual over the predicted reduction, to shrink the radius, to grow it and to accept a
    // step.
    constexpr double poor_ratio = 0.25;
    constexpr double good_ratio = 0.75;
    constexpr double least_ratio = 1e-4;
    constexpr int most_stalled_steps = 5;
    constexpr int most_tries = 60;  // each shrinks the radius at least by half
    const double cost = vector_of(residuals_).squaredNorm();
    if (predicted_reduction(step_of(1e150)) <= least_reduction * cost) return false;
    for (int tries = 0; tries < most_tries; ++tries) {
      const Vector wanted = step_of(radius_);
      const Vector next = (x_ + wanted).cwiseMax(lower_).cwiseMin(upper_);
      const double length = scales_.cwiseProduct(wanted).norm();
      if (((next - x_).cwiseAbs().array() <= least_step * x_.cwiseAbs().cwiseMax(1e-3 * typical_).array()).all()) {
        return false;
      }
      const double predicted = predicted_reduction(next - x_);
      std::optional<Numbers> reached = predicted > 0 ? problem_.residuals(numbers_of(next)) : std::nullopt;
      const double gain_ratio = reached ? (cost - vector_of(*reached).squaredNorm()) / predicted : -1;
      if (!(gain_ratio > poor_ratio)) radius_ = length / (gain_ratio > 0 ? 2 : 4);
      if (gain_ratio > good_ratio) radius_ = std::max(radius_, 2 * length);
      if (gain_ratio > least_ratio) {
        x_ = next;
        residuals_ = std::move(*reached);
        // Tiny reductions that were badly predicted are the solver's noise, or steps that creep along a kink.
        stalled_steps_ =
            gain_ratio * predicted < stalled_reduction * cost && gain_ratio < good_ratio ? stalled_steps_ + 1 : 0;
        return stalled_steps_ < most_stalled_steps;
      }
      if (predicted > 0 && predicted < least_failed_reduction * cost) return false;
    }
    return false;
  }

  const LeastSquares& problem_;
  Metric metric_;
  Vector lower_;
  Vector upper_;
  Vector typical_;
  Eigen::Index count_;
  Vector scales_;
  Vector x_;
  Numbers residuals_;
  Matrix r_factor_;   // R of the Jacobian's QR factors
  Vector reducible_;  // Q' times the residuals: their part in the Jacobian's range
  double radius_ = 0;
  int stalled_steps_ = 0;
};

}  // namespace

// A parameter that has little effect at the start is free to move far, and may end where it has none at all. The
// search is then repeated with relative steps, which are slower but do not do that.
std::optional<Minimum> minimise(const LeastSquares& problem, const Numbers& start) {
  TrustRegion quick(problem, Metric::effect);
  std::optional<Minimum> first = quick.from(start);
  if (!first || (first->converged && !quick.ended_flat(start))) return first;
  std::optional<Minimum> second = TrustRegion(problem, Metric::ratio).from(start);
  if (!second) return first;
  first->iterations = second->iterations += first->iterations;
  constexpr double tie = 1e-6;  // costs this close are equal, and a search that converged is preferred
  return second->cost < first->cost * (second->converged && !first->converged ? 1 + tie : 1 - tie) ? second : first;
}

Covariance covariance_of(const Columns& jacobian, double accuracy) {
  const Matrix triangle = r_factor_of(jacobian);
  const Vector scales = triangle.colwise().norm().cwiseMax(1e-150).cwiseInverse();
  const Svd svd(triangle * scales.asDiagonal(), Eigen::ComputeFullV);
  const Eigen::Index count = scales.size();
  Matrix inverse = Matrix::Zero(count, count);
  Matrix null_projector = inverse;  // projects onto the directions that the data do not determine
  for (Eigen::Index k = 0; k < count; ++k) {
    const double size = svd.singularValues()[k];
    const Matrix outer = svd.matrixV().col(k) * svd.matrixV().col(k).transpose();
    if (size > accuracy) {
      inverse += outer / (size * size);
    } else {
      null_projector += outer;
    }
  }
  inverse = scales.asDiagonal() * inverse * scales.asDiagonal();

  constexpr double least_part = 1e-4;  // of those directions, for a parameter to count as involved
  Covariance covariance;
  std::vector<bool> placed(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    covariance.matrix.push_back(numbers_of(inverse.col(i)));
    if (placed[i] || null_projector(i, i) < least_part) continue;
    std::vector<std::size_t>& group = covariance.unidentifiable_groups.emplace_back(1, i);
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (Eigen::Index j = i + 1; j < count; ++j) {
        if (placed[j] || null_projector(j, j) < least_part ||
            std::abs(null_projector(static_cast<Eigen::Index>(group[next]), j)) < least_part) {
          continue;
        }
        placed[j] = true;
        group.push_back(j);
      }
    }
    std::ranges::sort(group);
  }
  return covariance;
}

}  // namespace sensim
