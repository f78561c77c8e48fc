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
Matrix triangle_of(Columns columns) {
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

// The s within the radius that makes |a s + b| least.
Vector step_within(const Matrix& a, const Vector& b, double radius) {
  const Svd svd(a, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const Eigen::ArrayXd sizes = svd.singularValues();
  const Eigen::ArrayXd pull = (sizes > 1e-12 * sizes[0]).select(sizes * (svd.matrixU().transpose() * b).array(), 0);
  const auto step_for = [&](double damping) -> Vector { return -pull / (sizes.square() + damping + 1e-300); };
  double damping = 0;
  if (step_for(0).norm() > radius) {
    double high = pull.matrix().norm() / radius;
    double low = 1e-40 * high;
    for (int round = 0; round < 30; ++round) {
      damping = std::sqrt(low) * std::sqrt(high);
      (step_for(damping).norm() > radius ? low : high) = damping;
    }
  }
  return svd.matrixV() * step_for(damping);
}

enum class Metric : std::uint8_t {
  effect,  // a step is measured by what each of its parts does to the residuals
  ratio,   // by how much each parameter changes against its size
};

class Descent {
 public:
  Descent(const LeastSquares& problem, Metric metric)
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

  /// Whether some parameter, or combination, had no effect left at the end, or little after running far.
  bool ended_flat(const Numbers& start) const {
    if (slopes_.size() == 0) return true;
    const Matrix scaled = slopes_ * x_.cwiseAbs().cwiseMax(typical_).asDiagonal();
    for (Eigen::Index j = 0; j < count_; ++j) {
      const double ratio = std::abs(x_[j] / start[j]);
      const bool ran_off =
          x_[j] <= lower_[j] || x_[j] >= upper_[j] || ratio < 0.03 || (ratio > 30 && start[j] != 0);
      if (ran_off && scaled.col(j).norm() < 1e-2 * scaled.colwise().norm().maxCoeff()) return true;
    }
    const Vector effects = Svd(scaled).singularValues();
    return effects[count_ - 1] <= 1e-9 * effects[0];
  }

 private:
  bool linearise() {
    std::optional<Columns> columns = problem_.jacobian(numbers_of(x_));
    if (!columns) return false;
    columns->push_back(residuals_);
    const Matrix triangle = triangle_of(std::move(*columns));
    slopes_ = triangle.topLeftCorner(count_, count_);
    // A direction whose effect is lost in the Jacobian's errors is not one to move in.
    const Vector norms = slopes_.colwise().norm().cwiseMax(1e-150);
    const Svd svd(slopes_ * norms.cwiseInverse().asDiagonal(), Eigen::ComputeFullU | Eigen::ComputeFullV);
    for (Eigen::Index k = 0; k < count_; ++k) {
      const double size = svd.singularValues()[k];
      if (size > 1e-13 && size < problem_.accuracy / 10) {
        slopes_ -= size * svd.matrixU().col(k) * svd.matrixV().col(k).cwiseProduct(norms).transpose();
      }
    }
    reducible_ = triangle.col(count_).head(count_);
    for (Eigen::Index j = 0; j < count_; ++j) {
      const double size = std::max(std::abs(x_[j]), 1e-3 * typical_[j]);
      scales_[j] = metric_ == Metric::ratio ? 1 / size : std::max({scales_[j], slopes_.col(j).norm(), 1e-150});
    }
    if (radius_ == 0) {
      radius_ = metric_ == Metric::ratio ? 0.5 : scales_.cwiseProduct(x_.cwiseAbs().cwiseMax(typical_)).norm();
    }
    if (metric_ == Metric::ratio) radius_ = std::min(radius_, 0.7);
    return true;
  }

  // A parameter on a bound stays there if the slope, or else the step, would take it out.
  Vector step_of(double radius) const {
    Matrix scaled = slopes_ * scales_.cwiseInverse().asDiagonal();
    Vector step = -slopes_.transpose() * reducible_;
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

  double gain_of(const Vector& step) const { return -(slopes_ * step).dot(2 * reducible_ + slopes_ * step); }

  // False once there is nothing left to gain.
  bool improve() {
    const double cost = vector_of(residuals_).squaredNorm();
    if (gain_of(step_of(1e150)) <= 1e-14 * cost) return false;
    for (int tries = 0; tries < 60; ++tries) {
      const Vector wanted = step_of(radius_);
      const Vector next = (x_ + wanted).cwiseMax(lower_).cwiseMin(upper_);
      const double length = scales_.cwiseProduct(wanted).norm();
      if (((next - x_).cwiseAbs().array() <= 1e-11 * x_.cwiseAbs().cwiseMax(1e-3 * typical_).array()).all()) {
        return false;
      }
      const double foreseen = gain_of(next - x_);
      std::optional<Numbers> reached = foreseen > 0 ? problem_.residuals(numbers_of(next)) : std::nullopt;
      const double quality = reached ? (cost - vector_of(*reached).squaredNorm()) / foreseen : -1;
      if (!(quality > 0.25)) radius_ = length / (quality > 0 ? 2 : 4);
      if (quality > 0.75) radius_ = std::max(radius_, 2 * length);
      if (quality > 1e-4) {
        x_ = next;
        residuals_ = std::move(*reached);
        // What is left is the solver's noise, or a kink that the steps only creep along.
        creeping_ = quality * foreseen < 1e-12 * cost && quality < 0.75 ? creeping_ + 1 : 0;
        return creeping_ < 5;
      }
      if (foreseen > 0 && foreseen < 1e-13 * cost) return false;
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
  Matrix slopes_;     // the Jacobian's triangle
  Vector reducible_;  // the part of the residuals in its range
  double radius_ = 0;
  int creeping_ = 0;
};

}  // namespace

// A parameter that has little effect at the start is free to run far, and may end where it has none at all. Steps
// limited in ratio are slower but do not do that.
std::optional<Minimum> minimise(const LeastSquares& problem, const Numbers& start) {
  Descent quick(problem, Metric::effect);
  std::optional<Minimum> first = quick.from(start);
  if (!first || (first->converged && !quick.ended_flat(start))) return first;
  std::optional<Minimum> second = Descent(problem, Metric::ratio).from(start);
  if (!second) return first;
  first->iterations = second->iterations += first->iterations;
  return second->cost < first->cost * (second->converged && !first->converged ? 1 + 1e-6 : 1 - 1e-6) ? second
                                                                                                     : first;
}

Covariance covariance_of(const Columns& jacobian, double accuracy) {
  const Matrix triangle = triangle_of(jacobian);
  const Vector scales = triangle.colwise().norm().cwiseMax(1e-150).cwiseInverse();
  const Svd svd(triangle * scales.asDiagonal(), Eigen::ComputeFullV);
  const Eigen::Index count = scales.size();
  Matrix inverse = Matrix::Zero(count, count);
  Matrix loose = inverse;  // projects on the directions that the data do not fix
  for (Eigen::Index k = 0; k < count; ++k) {
    const double size = svd.singularValues()[k];
    const Matrix outer = svd.matrixV().col(k) * svd.matrixV().col(k).transpose();
    if (size > accuracy) {
      inverse += outer / (size * size);
    } else {
      loose += outer;
    }
  }
  inverse = scales.asDiagonal() * inverse * scales.asDiagonal();

  Covariance covariance;
  std::vector<bool> placed(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    covariance.matrix.push_back(numbers_of(inverse.col(i)));
    if (placed[i] || loose(i, i) < 1e-4) continue;
    std::vector<std::size_t>& group = covariance.free_combinations.emplace_back(1, i);
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (Eigen::Index j = i + 1; j < count; ++j) {
        if (placed[j] || loose(j, j) < 1e-4 || std::abs(loose(static_cast<Eigen::Index>(group[next]), j)) < 1e-4) {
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
