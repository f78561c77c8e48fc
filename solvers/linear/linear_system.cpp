#include "solvers/linear/linear_system.hpp"

#include <klu.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace sensim {
namespace {

constexpr int largest_dense = 20;

// Loops of a length that the compiler knows are unrolled, which is much of the work at these sizes.
template <int Size = 2, class Action>
auto with_size(int size, const Action& action) {
  if constexpr (Size > 8) {
    return action(size);
  } else {
    return size == Size ? action(std::integral_constant<int, Size>()) : with_size<Size + 1>(size, action);
  }
}

// Leaves the factors in `matrix`, with one over each pivot on the diagonal.
bool eliminate(auto size, double* matrix, double* row_scales, int* swaps) {
  const int n = size;
  const auto at = [&](int row, int column) -> double& { return matrix[row * n + column]; };
  for (int k = 0; k < n; ++k) {
    int pivot = no_index;
    double best = 0;
    for (int row = k; row < n; ++row) {
      if (std::abs(at(row, k)) <= best * row_scales[row]) continue;
      // An entry whose terms have cancelled down to rounding error counts as zero.
      constexpr double rounding_share = 1e-15;
      double terms = 0;
      for (int j = 0; j < k; ++j) terms += std::abs(at(row, j) * at(j, k));
      if (std::abs(at(row, k)) <= rounding_share * terms) continue;
      pivot = row;
      best = std::abs(at(row, k)) / row_scales[row];
    }
    if (pivot == no_index) return false;
    swaps[k] = pivot;
    if (pivot != k) std::swap_ranges(&at(k, 0), &at(k, 0) + n, &at(pivot, 0));
    std::swap(row_scales[k], row_scales[pivot]);
    const double inverse = at(k, k) = 1 / at(k, k);
    if (std::isinf(inverse)) return false;
    for (int row = k + 1; row < n; ++row) {
      if (at(row, k) == 0) continue;
      const double factor = at(row, k) *= inverse;
      for (int column = k + 1; column < n; ++column) at(row, column) -= factor * at(k, column);
    }
  }
  return true;
}

// Each sum ends with the term that was found last, so that the rest need not wait for it.
void substitute(auto size, const double* factors, const int* swaps, double* x) {
  const int n = size;
  for (int row = 0; row < n; ++row) {
    double sum = std::exchange(x[swaps[row]], x[row]);
    for (int column = 0; column < row; ++column) sum -= factors[row * n + column] * x[column];
    x[row] = sum;
  }
  for (int row = n; row-- > 0;) {
    double sum = x[row];
    for (int column = n - 1; column > row; --column) sum -= factors[row * n + column] * x[column];
    x[row] = sum * factors[row * n + row];
  }
}

}  // namespace

struct LinearSystem::Klu {
  explicit Klu(const Sparsity& sparsity) : starts(sparsity.starts), rows(sparsity.rows) {
    klu_defaults(&common);
    symbolic = klu_analyze(sparsity.size(), starts.data(), rows.data(), &common);
    if (symbolic == nullptr) throw std::bad_alloc();
  }
  Klu(const Klu&) = delete;
  Klu& operator=(const Klu&) = delete;
  ~Klu() {
    klu_free_numeric(&numeric, &common);
    klu_free_symbolic(&symbolic, &common);
  }

  std::vector<int> starts;
  std::vector<int> rows;
  klu_common common{};
  klu_symbolic* symbolic = nullptr;
  klu_numeric* numeric = nullptr;
  double fresh_condition = 0;  // the reciprocal condition estimate when the pivots were chosen
};

LinearSystem::LinearSystem(const Sparsity& sparsity) : sparsity_(sparsity) {}
LinearSystem::LinearSystem(LinearSystem&&) noexcept = default;
LinearSystem::~LinearSystem() = default;

bool LinearSystem::factor(std::span<const double> values) {
  if (std::ranges::equal(values, values_)) return regular_;
  values_.assign(values.begin(), values.end());
  regular_ = std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  if (sparsity_.size() == 1) return regular_ = regular_ && values[0] != 0;
  return regular_ = regular_ && (sparsity_.size() <= largest_dense ? factor_dense() : factor_sparse());
}

bool LinearSystem::factor_dense() {
  const int size = sparsity_.size();
  dense_.assign(static_cast<std::size_t>(size) * size, 0);
  swaps_.resize(size);
  std::array<double, largest_dense> row_scales{};
  for (int column = 0; column < size; ++column) {
    for (int entry = sparsity_.starts[column]; entry < sparsity_.starts[column + 1]; ++entry) {
      const int row = sparsity_.rows[entry];
      dense_[row * size + column] = values_[entry];
      row_scales[row] = std::max(row_scales[row], std::abs(values_[entry]));
    }
  }
  return with_size(size, [&](auto n) { return eliminate(n, dense_.data(), row_scales.data(), swaps_.data()); });
}

bool LinearSystem::factor_sparse() {
  if (!klu_) klu_ = std::make_unique<Klu>(sparsity_);
  Klu& k = *klu_;
  // The old pivots serve while they leave the factors about as well conditioned as they were.
  constexpr double most_loss = 1e-3;
  if (k.numeric != nullptr &&
      klu_refactor(k.starts.data(), k.rows.data(), values_.data(), k.symbolic, k.numeric, &k.common) != 0 &&
      klu_rcond(k.symbolic, k.numeric, &k.common) != 0 && k.common.rcond > most_loss * k.fresh_condition) {
    return true;
  }
  klu_free_numeric(&k.numeric, &k.common);
  k.numeric = klu_factor(k.starts.data(), k.rows.data(), values_.data(), k.symbolic, &k.common);
  if (k.numeric == nullptr) return false;
  klu_rcond(k.symbolic, k.numeric, &k.common);
  k.fresh_condition = k.common.rcond;
  return true;
}

void LinearSystem::solve(std::span<double> right_side) {
  const int n = sparsity_.size();
  double* x = right_side.data();
  if (n == 1) {
    x[0] /= values_[0];
    return;
  }
  if (klu_) {
    klu_solve(klu_->symbolic, klu_->numeric, n, 1, x, &klu_->common);
    return;
  }
  with_size(n, [&](auto size) { substitute(size, dense_.data(), swaps_.data(), x); });
}

}  // namespace sensim
