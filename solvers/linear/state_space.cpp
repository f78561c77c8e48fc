#include <fmt/core.h>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <utility>

#include "core/compiler/operating_point.hpp"
#include "solvers/linear/linear_model.hpp"

namespace sensim {
namespace {

using Eigen::Index;
using Matrix = Eigen::MatrixXd;

[[noreturn]] void fail(std::string reason, std::string advice = {}) {
  throw RunError({{}, std::move(reason), std::move(advice)});
}

// Rows: the states' rates, the output, the residuals. Columns: the states, the input and its derivatives, the other
// unknowns. A delay's output less its input is one of those, with the residual that its approximant gives.
class Descriptor {
 public:
  explicit Descriptor(const LinearModel& model)
      : model_(model),
        own_(std::ssize(model.states)),
        states_(own_ + pade_order * std::ssize(model.delays)),
        others_(model.size() - own_) {
    if (std::cmp_greater(states_ + others_, most_dense_unknowns)) {
      fail(fmt::format("poles and matrices are limited to models of {} unknowns", most_dense_unknowns));
    }
    all_ = Matrix::Zero(states_ + 1 + others_, states_ + perturbation_orders + others_);
    for (const LinearModel::Term& term : model.terms) {
      if (term.power > 0 && term.column < model.size()) {
        fail("a model that takes the derivative of a delayed value has no poles here");
      }
      const bool feeds_delay = term.row >= model.unknowns && term.row < model.size();
      const double time = feeds_delay ? model.delays[term.row - model.unknowns] : 1;
      if (time > 0) {
        all_(feeds_delay ? pade_first(term.row) + pade_order - 1 : row_of(term.row),
             column_of(term.column) + term.power) += term.value / time;
      }
    }
    for (int row = model.unknowns; row < model.size(); ++row) add_approximant(row);
  }

  // Eliminates the other unknowns, which leaves [A, B0, B1...; C, D0, D1...]. Bk and Dk multiply the input's k-th
  // derivative.
  Matrix reduced() const {
    Matrix kept = all_.topLeftCorner(states_ + 1, states_ + perturbation_orders);
    if (others_ == 0) return kept;
    Matrix residuals = all_.bottomRows(others_);
    for (Index row = 0; row < others_; ++row) {
      residuals.row(row) /= residuals.row(row).tail(others_).cwiseAbs().maxCoeff();
    }
    const Matrix solved =
        Matrix(residuals.rightCols(others_)).partialPivLu().solve(Matrix(residuals.leftCols(kept.cols())));
    if (!solved.allFinite()) {
      fail("the algebraic equations are singular at the operating point", "Move it, as by letting something flow.");
    }
    kept.noalias() -= all_.topRightCorner(states_ + 1, others_) * solved;
    return kept;
  }

 private:
  Index row_of(int row) const {
    return row < own_ ? row : (row == model_.size() ? states_ : states_ + 1 + row - own_);
  }
  Index column_of(int column) const {
    return column < own_ ? column
                         : (column == model_.size() ? states_ : states_ + perturbation_orders + column - own_);
  }
  Index pade_first(int row) const { return own_ + Index{pade_order} * (row - model_.unknowns); }

  // exp(-sT) is about q(-sT)/q(sT). As the order is even, that less one is minus twice the odd terms over q.
  void add_approximant(int row) {
    const Index first = pade_first(row);
    const double time = model_.delays[row - model_.unknowns];
    constexpr double rate_of_no_delay = 1e12;  // in 1/s: keeps the unused states of a zero delay out of the way
    const double rate = time > 0 ? 1 / time : rate_of_no_delay;
    all_(row_of(row), column_of(row)) = -1;
    double coefficient = 1;
    for (int k = pade_order - 1; k >= 0; --k) {
      coefficient *= (k + 1.0) * (2 * pade_order - k) / (pade_order - k);
      all_(first + pade_order - 1, first + k) -= coefficient * rate;
      if (k + 1 < pade_order) all_(first + k, first + k + 1) = rate;
      if (k % 2 == 1) all_(row_of(row), first + k) = -2 * coefficient;
    }
  }

  const LinearModel& model_;
  Index own_;
  Index states_;
  Index others_;
  Matrix all_;
};

// Scales rows against columns by powers of two, as states in SI differ by many orders (Parlett and Reinsch,
// "Balancing a matrix for calculation of eigenvalues and eigenvectors").
void balance(Matrix& a) {
  constexpr double least_gain = 0.95;  // a scaling must reduce the norms to this share, which ensures an end
  for (bool changed = true; changed;) {
    changed = false;
    for (Index i = 0; i < a.rows(); ++i) {
      const double diagonal = std::exchange(a(i, i), 0);
      const double column = a.col(i).lpNorm<1>();
      const double row = a.row(i).lpNorm<1>();
      const double scale = std::exp2(std::round(std::log2(row / column) / 2));
      if (column * scale + row / scale < least_gain * (column + row)) {
        a.col(i) *= scale;
        a.row(i) /= scale;
        changed = true;
      }
      a(i, i) = diagonal;
    }
  }
}

// The strongly connected sets of states. Their poles are found separately, so a fast part costs a slow one no
// digits, and the repeated pole of equal lags in series does not split.
std::vector<std::vector<Index>> coupled_sets(const Matrix& a) {
  const auto reached = [&](Index from, bool forwards) {
    std::vector<bool> seen(a.rows());
    seen[from] = true;
    for (std::vector<Index> open{from}; !open.empty();) {
      const Index at = open.back();
      open.pop_back();
      for (Index next = 0; next < a.rows(); ++next) {
        if (seen[next] || (forwards ? a(next, at) : a(at, next)) == 0) continue;
        seen[next] = true;
        open.push_back(next);
      }
    }
    return seen;
  };
  std::vector<std::vector<Index>> sets;
  std::vector<bool> placed(a.rows());
  for (Index first = 0; first < a.rows(); ++first) {
    if (placed[first]) continue;
    const std::vector<bool> after = reached(first, true);
    const std::vector<bool> before = reached(first, false);
    sets.emplace_back();
    for (Index i = first; i < a.rows(); ++i) {
      if (!after[i] || !before[i]) continue;
      placed[i] = true;
      sets.back().push_back(i);
    }
  }
  return sets;
}

}  // namespace

StateSpace state_space(const LinearModel& model) {
  Matrix all = Descriptor(model).reduced();
  const Index n = all.rows() - 1;
  // With x - B1 u as the state, B1 u' is gone from the rates, and so on down from the highest derivative.
  constexpr double rounding_share = 1e-10;  // of its terms, below which a coefficient is zero
  for (Index order = perturbation_orders - 1; order > 0; --order) {
    const double terms = all.row(n).head(n).cwiseAbs().dot(
        all.col(n + order + (order + 1 < perturbation_orders ? 1 : 0)).head(n).cwiseAbs());
    if (std::abs(all(n, n + order)) > rounding_share * terms) {
      fail("the output follows a derivative of the input, so there are no state-space matrices");
    }
    all.col(n + order - 1) += all.leftCols(n) * all.col(n + order).head(n);
  }
  StateSpace form{.states = model.states, .d = all(n, n)};
  for (Index i = 0; i < n; ++i) {
    const Index added = i - std::ssize(model.states);
    if (added >= 0) {
      form.states.push_back(fmt::format("delay{}({})", added / pade_order + 1, added % pade_order + 1));
    }
    form.a.emplace_back(all.row(i).begin(), all.row(i).begin() + n);
    form.b.push_back(all(i, n));
    form.c.push_back(all(n, i));
  }
  return form;
}

std::vector<std::complex<double>> poles(const LinearModel& model) {
  const Matrix all = Descriptor(model).reduced();
  const Matrix a = all.topLeftCorner(all.rows() - 1, all.rows() - 1);
  std::vector<std::complex<double>> found;
  for (const std::vector<Index>& set : coupled_sets(a)) {
    Matrix part = a(set, set);
    balance(part);
    const Eigen::EigenSolver<Matrix> solver(part, false);
    if (solver.info() != Eigen::Success) fail("the poles could not be found");
    // What a model conserves has a pole at zero, which rounding must not make unstable.
    // If that is nonlinear, the error of the operating point moves the pole too.
    const double rounding_share = model.may_conserve ? 1e-12 : 1e-14;
    const double rounding = rounding_share * part.norm();
    for (const std::complex<double> pole : solver.eigenvalues()) {
      if (pole.imag() < 0) continue;
      // Rounding splits a double pole at zero into a pair.
      if (std::abs(pole) < rounding && pole.imag() > 0) found.emplace_back(0);
      found.emplace_back(std::abs(pole.real()) < rounding ? 0 : pole.real(),
                         std::abs(pole) < rounding ? 0 : pole.imag());
    }
  }
  std::ranges::sort(found, {}, [](std::complex<double> pole) { return std::abs(pole); });
  return found;
}

}  // namespace sensim
