#include "solvers/linear/iteration_matrix.hpp"

#include <cmath>
#include <ranges>

namespace sensim {

IterationMatrix::IterationMatrix(Evaluator& evaluator) : evaluator_(evaluator) {
  factors_.reserve(evaluator.lanes());
  for (int lane = 0; lane < evaluator.lanes(); ++lane) factors_.emplace_back(evaluator.system().sparsity);
}

void IterationMatrix::update() {
  const Program& program = evaluator_.system().jacobian;
  evaluator_.run(program);
  jacobian_.clear();
  for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
    for (std::size_t i = 0; i < program.results.size(); ++i) {
      // A slope may be infinite where the value is finite, as that of sqrt at zero. The iteration can do without
      // it.
      const double slope = evaluator_.result(program, i, lane);
      jacobian_.push_back(std::isfinite(slope) ? slope : 0);
    }
  }
}

bool IterationMatrix::factor(double alpha) {
  const System& system = evaluator_.system();
  const Sparsity& sparsity = system.sparsity;
  entries_.resize(sparsity.rows.size());
  for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
    const double* slopes = &jacobian_[lane * entries_.size()];
    // A loop at a double root, such as an orifice at rest, is singular. A tiny diagonal term is then added, which
    // holds its unknowns where they are.
    for (const double regularisation : {0.0, 1e-150}) {
      for (int column = 0; column < sparsity.size(); ++column) {
        const double diagonal = column < system.states ? alpha : regularisation;
        for (int entry = sparsity.starts[column]; entry < sparsity.starts[column + 1]; ++entry) {
          entries_[entry] = (sparsity.rows[entry] == column ? diagonal : 0) - slopes[entry];
        }
      }
      if (factors_[lane].factor(entries_)) break;
      if (regularisation != 0) return false;
    }
  }
  return true;
}

void IterationMatrix::solve(std::span<double> values) {
  const std::size_t lanes = evaluator_.lanes();
  const std::size_t size = evaluator_.system().size();
  if (lanes == 1 && values.size() == size) return factors_[0].solve(values);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    column_.assign(size, 0);
    for (std::size_t i = 0; i < values.size() / lanes; ++i) column_[i] = values[i * lanes + lane];
    factors_[lane].solve(column_);
    for (std::size_t i = 0; i < values.size() / lanes; ++i) values[i * lanes + lane] = column_[i];
  }
}

bool backward_euler(Evaluator& evaluator, IterationMatrix& matrix, double step, double tolerance) {
  const std::span<double> x = evaluator.states();
  const std::vector<double> start(evaluator.unknowns().begin(), evaluator.unknowns().end());
  std::vector<double> rates(x.size());
  std::vector<double> newton(x.size());
  std::vector<double> trial(x.size());
  std::vector<double> base(x.size());
  std::vector<double> scales(x.size());
  const auto evaluate = [&] { return evaluator.evaluate(evaluator.system().rates, rates); };
  const auto correct = [&](std::vector<double>& correction) {
    for (std::size_t i = 0; i < x.size(); ++i) correction[i] = rates[i] - (x[i] - start[i]) / step;
    matrix.solve(correction);
  };
  const auto norm_of = [&](const std::vector<double>& correction) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += scales[i] == 0 ? 0 : std::pow(correction[i] / scales[i], 2);
    return std::sqrt(sum);
  };

  // Both limits only bound the work of a failure, after which the callers shorten the step.
  constexpr int most_newton_steps = 40;
  constexpr int most_halvings = 30;
  constexpr double scale_memory = 1e-3;     // a scale falls no faster, so that a state can converge to zero
  constexpr double rounding_share = 1e-12;  // of its terms, below which a residual is zero
  bool progressing = evaluate();
  for (int iteration = 0; progressing && iteration < most_newton_steps; ++iteration) {
    matrix.update();
    if (!matrix.factor(1 / step)) break;
    correct(newton);
    std::ranges::copy(x, base.begin());
    for (std::size_t i = 0; i < x.size(); ++i) {
      scales[i] = std::max({scale_memory * scales[i], std::abs(x[i]), std::abs(x[i] + newton[i])});
    }
    const double norm = norm_of(newton);
    progressing = false;
    for (int halvings = 0; halvings < most_halvings && !progressing; ++halvings) {
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = base[i] + std::ldexp(newton[i], -halvings);
      if (!evaluate()) continue;
      correct(trial);
      if (halvings == 0 && norm_of(trial) <= tolerance) return true;
      progressing = norm_of(trial) < norm;
      // A state that is only rounding error never converges relative to its own size, so its residual is tested
      // too.
      const auto balanced = [&](int lane) {
        const std::vector<double> terms = evaluator.magnitudes(evaluator.system().rates, lane);
        for (std::size_t i = lane; i < x.size(); i += evaluator.lanes()) {
          const double bound = rounding_share * (terms[i / evaluator.lanes()] + std::abs(x[i]) / step);
          if (std::abs(rates[i] - (x[i] - start[i]) / step) > bound && std::abs(trial[i]) > tolerance * scales[i]) {
            return false;
          }
        }
        return true;
      };
      if (halvings == 0 && std::ranges::all_of(std::views::iota(0, evaluator.lanes()), balanced)) return true;
    }
  }
  std::ranges::copy(start, evaluator.unknowns().begin());
  return false;
}

}  // namespace sensim
