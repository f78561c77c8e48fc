#include "solvers/integrators/tolerances.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "solvers/evaluation/vectorised.hpp"

namespace sensim {
namespace {

constexpr double share_of_size = 0.2;  // the absolute tolerance is rtol times this share of the recent size
constexpr double size_decay = 0.98;    // at each step, so that the tolerance follows a decaying unknown
constexpr double least_share_of_peak =
    1e-3;  // the size stays above this, so that a zero crossing is not resolved ever finer
constexpr double rounding_margin = 300 * std::numeric_limits<double>::epsilon();  // relative to an equation's terms
constexpr double negligible_size = 1e-150;                                        // smaller values count as zero
constexpr double no_tolerance = 1e150;  // leaves an unknown without a scale out of error control

// Far along a ladder the states are vanishingly small, and nobody wants six digits of them. So in a large group of
// unknowns with one unit, no size falls below a share of the largest.
constexpr std::size_t least_group_size = 32;
constexpr double least_share_of_group = 1e-3;

}  // namespace

Tolerances::Tolerances(Evaluator& evaluator, double rtol) : evaluator_(evaluator), matrix_(evaluator), rtol_(rtol) {
  const System& system = evaluator.system();
  const std::size_t first_nominal = system.size() + system.model.discrete.size();
  std::map<std::array<float, 7>, std::vector<int>> by_dimension;
  for (int i = 0; i < system.size(); ++i) {
    for (int lane = 0; lane < evaluator.lanes(); ++lane) {
      nominals_.push_back(evaluator.result(system.guesses_and_nominals, first_nominal + i, lane));
    }
    if (nominals_.back() > 0) continue;
    all_nominal_ = false;
    by_dimension[system.model.variables[system.unknowns[i]].dimension.exponents].push_back(i);
  }
  for (auto& [dimension, members] : by_dimension) {
    if (members.size() >= least_group_size) unit_groups_.push_back(std::move(members));
  }
  sizes_ = peaks_ = rounding_ = floors_ = std::vector<double>(nominals_.size());
  for (std::size_t i = 0; i < nominals_.size(); ++i) {
    if (nominals_[i] == 0) unscaled_.push_back(i);
  }
  update();
}

SENSIM_VECTORISED void Tolerances::weigh(std::span<const double> values, std::span<double> weights,
                                         double strictness) const {
  constexpr double finest_rtol = 1e-14;  // rounding allows no better
  const double rtol = std::max(rtol_ / strictness, finest_rtol);
  for (std::size_t i = 0; i < values.size(); ++i) {
    weights[i] = 1 / (rtol * (std::abs(values[i]) + floors_[i]) + rounding_[i]);
  }
}

SENSIM_VECTORISED void Tolerances::update() {
  apply_group_floors();
  std::erase_if(unscaled_, [this](std::size_t i) { return sizes_[i] > 0; });
  in_quads(sizes_.size(), [&]<class Number>(std::size_t i, Number /*kind*/) {
    const auto size = load<Number>(&sizes_[i]);
    const auto nominal = load<Number>(&nominals_[i]);
    store(nominal > 0 ? nominal : (size > 0 ? share_of_size * size : no_tolerance), &floors_[i]);
  });
}

void Tolerances::apply_group_floors() {
  const std::size_t lanes = evaluator_.lanes();
  for (const std::vector<int>& members : unit_groups_) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      double largest = 0;
      for (const int i : members) largest = greater(largest, sizes_[i * lanes + lane]);
      for (const int i : members) {
        sizes_[i * lanes + lane] = greater(sizes_[i * lanes + lane], least_share_of_group * largest);
      }
    }
  }
}

SENSIM_VECTORISED void Tolerances::follow_sizes(double step) {
  const std::span<const double> values = evaluator_.unknowns();
  const double zero_threshold = step > 0 ? unbounded : negligible_size;
  in_quads(values.size(), [&]<class Number>(std::size_t i, Number /*kind*/) {
    const Number size = size_of(load<Number>(&values[i]));
    const auto before = load<Number>(&sizes_[i]);
    const auto counts = before != 0 || size > greater(load<Number>(&rounding_[i]), zero_threshold);
    const Number peak = greater(load<Number>(&peaks_[i]), counts ? size : 0);
    store(peak, &peaks_[i]);
    store(counts ? greater(greater(size, size_decay * before), greater(least_share_of_peak * peak, negligible_size))
                 : 0,
          &sizes_[i]);
  });
}

void Tolerances::follow(double step) {
  if (all_nominal_) return;
  follow_sizes(step);
  // Estimating the rounding error costs a factorisation, so it is repeated only now and then, or when the step has
  // grown much.
  constexpr int interval_if_relevant = 200;
  constexpr int interval_otherwise = 2000;
  constexpr int most_step_growth = 30;
  const bool stale = ++steps_since_rounding_ > (rounding_matters_ ? interval_if_relevant : interval_otherwise) ||
                     step > most_step_growth * rounding_step_;
  if (step > 0 && stale) measure_rounding(step);
  update();
}

// Estimates the error that rounding in the equations causes in the unknowns over a step, through the model's own
// dynamics.
void Tolerances::measure_rounding(double step) {
  const Program& residuals = evaluator_.system().residuals;
  const std::size_t lanes = evaluator_.lanes();
  rounding_step_ = step;
  steps_since_rounding_ = 0;
  matrix_.update();
  if (!matrix_.factor(1 / (3 * step))) return;
  evaluator_.run(residuals);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const std::vector<double> terms = evaluator_.magnitudes(residuals, static_cast<int>(lane));
    // Uneven shares keep the errors of a symmetric circuit from cancelling.
    for (std::size_t i = 0; i < terms.size(); ++i) {
      rounding_[i * lanes + lane] = rounding_margin * terms[i] * (0.5 + 0.17 * static_cast<double>(i * 3 % 7));
    }
  }
  matrix_.solve(rounding_);
  // Beside a singular point the estimate is worthless, and must not switch error control off.
  constexpr double most_credible = 1e30;
  for (double& error : rounding_) error = std::abs(error) < most_credible ? std::abs(error) : 0;
  constexpr double relevant_share = 1e-3;  // of the tolerance
  rounding_matters_ = false;
  for (std::size_t i = 0; i < rounding_.size(); ++i) {
    rounding_matters_ =
        rounding_matters_ || rounding_[i] >= relevant_share * rtol_ * greater(sizes_[i], nominals_[i]);
  }
}

bool Tolerances::any_left_zero(std::size_t count, double step) {
  const std::span<const double> values = evaluator_.unknowns();
  const auto left_zero = [&](std::size_t i) {
    return i < count && std::abs(values[i]) > std::max(rounding_[i], negligible_size);
  };
  if (std::ranges::none_of(unscaled_, left_zero)) return false;
  measure_rounding(step);
  return std::ranges::any_of(unscaled_, left_zero);
}

void Tolerances::scale_from_trial_step(const std::vector<double>& start, double from) {
  const std::span<double> values = evaluator_.unknowns();
  const std::vector<double> reached(values.begin(), values.end());
  // The step had no error control for these unknowns and may have overshot by any amount, so backward Euler gives a
  // second estimate of their size.
  std::ranges::copy(start, values.begin());
  double step = evaluator_.time() - from;
  constexpr int most_tries = 12;            // each with a tenth of the step
  constexpr double rough_tolerance = 1e-2;  // only the order of magnitude is needed
  for (int tries = 0; tries < most_tries && !backward_euler(evaluator_, matrix_, step, rough_tolerance); ++tries) {
    evaluator_.set_time(from + (step /= 10));
  }
  for (const std::size_t i : unscaled_) {
    const double floor = std::max(rounding_[i], negligible_size);
    const auto [less, more] = std::minmax({std::abs(reached[i]), std::abs(values[i])});
    if (more <= floor) continue;
    sizes_[i] = less > negligible_size ? less : more;
    peaks_[i] = least_share_of_peak * sizes_[i];
  }
  std::ranges::fill(rounding_, 0);
  rounding_step_ = 0;
  update();
}

}  // namespace sensim
