// The complex equations are solved as twice as many real ones, so that `LinearSystem` can be used.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <utility>

#include "solvers/linear/linear_model.hpp"
#include "solvers/linear/linear_system.hpp"

namespace sensim {
namespace {

using Complex = std::complex<double>;

class Response {
 public:
  explicit Response(const LinearModel& model) : model_(model), size_(model.size()) {
    std::map<std::pair<int, int>, std::size_t> places;  // by column and row
    const auto reserve = [&](int row, int column) {
      for (const int i : {0, 1, 2, 3}) places[{2 * column + i / 2, 2 * row + i % 2}];
    };
    for (int i = 0; i < size_; ++i) reserve(i, i);
    for (const LinearModel::Term& term : model.terms) {
      if (term.row < size_ && term.column < size_) reserve(term.row, term.column);
    }
    sparsity_.starts.resize(2 * static_cast<std::size_t>(size_) + 1);
    for (const auto& [place, unused] : places) {
      sparsity_.rows.push_back(place.second);
      sparsity_.starts[place.first + 1] = static_cast<int>(sparsity_.rows.size());
    }
  }

  Transfer at(double frequency) {
    const Complex s(0, 2 * std::numbers::pi * frequency);
    values_.assign(sparsity_.rows.size(), 0);
    std::vector<double> right(2 * static_cast<std::size_t>(size_));
    for (int i = 0; i < size_; ++i) {
      if (std::cmp_less(i, model_.states.size())) add(i, i, -s);
      if (i >= model_.unknowns) add(i, i, -1);
    }
    for (const LinearModel::Term& term : model_.terms) {
      if (term.row == size_) continue;
      const Complex value = value_of(term, s) * (term.row < model_.unknowns ? 1 : delay_minus_one(term.row, s));
      if (term.column < size_) {
        add(term.row, term.column, value);
      } else {
        right[2 * static_cast<std::size_t>(term.row)] -= value.real();
        right[2 * static_cast<std::size_t>(term.row) + 1] -= value.imag();
      }
    }
    if (!factors_.factor(values_)) return {{NAN, NAN}, NAN};
    const std::vector<double> x = refined_solution(right);
    double terms = 0;
    const Complex output = output_of(x, 1, s, terms);
    return {output, std::numeric_limits<double>::epsilon() * (terms + sensitivity(x, right, s))};
  }

 private:
  // Also adds the sizes of the output's terms to `terms`.
  Complex output_of(const std::vector<double>& x, double input, Complex s, double& terms) const {
    Complex output = 0;
    for (const LinearModel::Term& term : model_.terms) {
      if (term.row != size_) continue;
      const std::size_t at = 2 * static_cast<std::size_t>(term.column);
      const Complex part = value_of(term, s) * (term.column == size_ ? input : Complex(x[at], x[at + 1]));
      output += part;
      terms += std::abs(part);
    }
    return output;
  }

  // How far the output moves if each equation is off by the size of its terms. The coefficients are rounded, so no
  // refinement removes that error. It is tried with a few patterns, as one might cancel.
  double sensitivity(const std::vector<double>& x, const std::vector<double>& right, Complex s) {
    constexpr int patterns = 2;
    std::vector<double> sizes(right.size());
    std::ranges::transform(right, sizes.begin(), [](double each) { return std::abs(each); });
    for (int column = 0; column < sparsity_.size(); ++column) {
      for (int entry = sparsity_.starts[column]; entry < sparsity_.starts[column + 1]; ++entry) {
        sizes[sparsity_.rows[entry]] += std::abs(values_[entry] * x[column]);
      }
    }
    double greatest = 0;
    for (int pattern = 1; pattern <= patterns; ++pattern) {
      std::vector<double> errors = sizes;
      for (std::size_t i = 0; i < errors.size(); ++i) errors[i] *= std::cos(static_cast<double>(pattern * i * i));
      factors_.solve(errors);
      double unused = 0;
      greatest = std::max(greatest, std::abs(output_of(errors, 0, s, unused)));
    }
    return greatest;
  }

  static Complex value_of(const LinearModel::Term& term, Complex s) {
    return term.power == 0 ? term.value : term.value * std::pow(s, term.power);
  }

  // exp(-sT) - 1, without cancelling at low frequencies.
  Complex delay_minus_one(int row, Complex s) const {
    const double angle = s.imag() * model_.delays[row - model_.unknowns];
    return {-2 * std::pow(std::sin(angle / 2), 2), -std::sin(angle)};
  }

  void add(int row, int column, Complex value) {
    for (const int part : {0, 1}) {
      const int real_column = 2 * column + part;
      const auto first = sparsity_.rows.begin();
      const std::size_t at = std::lower_bound(first + sparsity_.starts[real_column],
                                              first + sparsity_.starts[real_column + 1], 2 * row) -
                             first;
      values_[at] += part == 0 ? value.real() : -value.imag();
      values_[at + 1] += part == 0 ? value.imag() : value.real();
    }
  }

  // Iterative refinement wins back the digits that are lost because unknowns in SI differ by many orders.
  std::vector<double> refined_solution(const std::vector<double>& right) {
    std::vector<double> x(right.size());
    for (int round = 0; round < 3; ++round) {
      std::vector<long double> exact(right.begin(), right.end());
      for (int column = 0; column < sparsity_.size(); ++column) {
        for (int entry = sparsity_.starts[column]; entry < sparsity_.starts[column + 1]; ++entry) {
          exact[sparsity_.rows[entry]] -= static_cast<long double>(values_[entry]) * x[column];
        }
      }
      std::vector<double> rest(exact.begin(), exact.end());
      factors_.solve(rest);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] += rest[i];
    }
    return x;
  }

  const LinearModel& model_;
  int size_;
  Sparsity sparsity_;
  LinearSystem factors_{sparsity_};
  std::vector<double> values_;
};

}  // namespace

std::function<Transfer(double)> frequency_response(const LinearModel& model) {
  return [response = std::make_shared<Response>(model)](double frequency) { return response->at(frequency); };
}

}  // namespace sensim
