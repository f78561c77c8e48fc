#include "solvers/integrators/tolerances.hpp"

#include <cmath>
#include <limits>
#include <map>

#include "solvers/evaluation/vectorised.hpp"

namespace sensim {
namespace {

constexpr double share_of_size = 0.2;
constexpr double fading = 0.98;  // of the size, at each step, so that a decay is followed down
constexpr double least_share_of_peak = 1e-3;
constexpr double rounding_margin = 300 * std::numeric_limits<double>::epsilon();
constexpr double as_good_as_zero = 1e-150;
constexpr double no_tolerance = 1e150;

// Far along a ladder the states are vanishingly small, and no_index wants six digits of them.
constexpr std::size_t fewest_kin = 32;
constexpr double least_share_of_kin = 1e-3;

}  // namespace

Tolerances::Tolerances(Evaluator& evaluator, double rtol) : evaluator_(evaluator), matrix_(evaluator), rtol_(rtol) {
  const System& system = evaluator.system();
  const std::size_t first_nominal = system.size() + system.model.discrete.size();
  std::map<std::array<float, 7>, std::vector<int>> by_dimension;
  for (int i = 0; i < system.size(); ++i) {
    for (int lane = 0; lane < evaluator.lanes(); ++lane) {
      nominals_.push_back(evaluator.result(system.hints, first_nominal + i, lane));
    }
    if (nominals_.back() > 0) continue;
    all_nominal_ = false;
    by_dimension[system.model.variables[system.unknowns[i]].dimension.exponents].push_back(i);
  }
  for (auto& [dimension, members] : by_dimension) {
    if (members.size() >= fewest_kin) kin_.push_back(std::move(members));
  }
  sizes_ = peaks_ = rounding_ = floors_ = std::vector<double>(nominals_.size());
  for (std::size_t i = 0; i < nominals_.size(); ++i) {
    if (nominals_[i] == 0) dormant_.push_back(i);
  }
  update();
}

SENSIM_VECTORISED void Tolerances::weigh(std::span<const double> values, std::span<double> weights,
                                         double strictness) const {
  const double rtol = std::max(rtol_ / strictness, 1e-14);
  for (std::size_t i = 0; i < values.size(); ++i) {
    weights[i] = 1 / (rtol * (std::abs(values[i]) + floors_[i]) + rounding_[i]);
  }
}

SENSIM_VECTORISED void Tolerances::update() {
  share_among_kin();
  std::erase_if(dormant_, [this](std::size_t i) { return sizes_[i] > 0; });
  in_quads(sizes_.size(), [&]<class Number>(std::size_t i, Number /*kind*/) {
    const auto size = load<Number>(&sizes_[i]);
    const auto nominal = load<Number>(&nominals_[i]);
    store(nominal > 0 ? nominal : (size > 0 ? share_of_size * size : no_tolerance), &floors_[i]);
  });
}

void Tolerances::share_among_kin() {
  const std::size_t lanes = evaluator_.lanes();
  for (const std::vector<int>& members : kin_) {
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      double largest = 0;
      for (const int i : members) largest = greater(largest, sizes_[i * lanes + lane]);
      for (const int i : members) {
        sizes_[i * lanes + lane] = greater(sizes_[i * lanes + lane], least_share_of_kin * largest);
      }
    }
  }
}

SENSIM_VECTORISED void Tolerances::follow_sizes(double step) {
  const std::span<const double> values = evaluator_.unknowns();
  const double waking = step > 0 ? unbounded : as_good_as_zero;
  in_quads(values.size(), [&]<class Number>(std::size_t i, Number /*kind*/) {
    const Number size = size_of(load<Number>(&values[i]));
    const auto before = load<Number>(&sizes_[i]);
    const auto counts = before != 0 || size > greater(load<Number>(&rounding_[i]), waking);
    const Number peak = greater(load<Number>(&peaks_[i]), counts ? size : 0);
    store(peak, &peaks_[i]);
    store(
        counts ? greater(greater(size, fading * before), greater(least_share_of_peak * peak, as_good_as_zero)) : 0,
        &sizes_[i]);
  });
}

void Tolerances::follow(double step) {
  if (all_nominal_) return;
  follow_sizes(step);
  const bool stale = ++steps_since_rounding_ > (rounding_matters_ ? 200 : 2000) || step > 30 * rounding_step_;
  if (step > 0 && stale) measure_rounding(step);
  update();
}

// What rounding in the equations does to the unknowns over a step, through the model's own dynamics.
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
  for (double& error : rounding_) error = std::abs(error) < 1e30 ? std::abs(error) : 0;
  rounding_matters_ = false;
  for (std::size_t i = 0; i < rounding_.size(); ++i) {
    rounding_matters_ = rounding_matters_ || rounding_[i] >= 1e-3 * rtol_ * greater(sizes_[i], nominals_[i]);
  }
}

bool Tolerances::any_woke(std::size_t count, double step) {
  const std::span<const double> values = evaluator_.unknowns();
  const auto woke = [&](std::size_t i) {
    return i < count && std::abs(values[i]) > std::max(rounding_[i], as_good_as_zero);
  };
  if (std::ranges::none_of(dormant_, woke)) return false;
  measure_rounding(step);
  return std::ranges::any_of(dormant_, woke);
}

void Tolerances::size_woken(const std::vector<double>& start, double from) {
  const std::span<double> values = evaluator_.unknowns();
  const std::vector<double> reached(values.begin(), values.end());
  // The step itself was not controlled, and may have overshot by any amount.
  std::ranges::copy(start, values.begin());
  double step = evaluator_.time() - from;
  for (int tries = 0; tries < 12 && !backward_euler(evaluator_, matrix_, step, 1e-2); ++tries) {
    evaluator_.set_time(from + (step /= 10));
  }
  for (const std::size_t i : dormant_) {
    const double floor = std::max(rounding_[i], as_good_as_zero);
    const auto [less, more] = std::minmax({std::abs(reached[i]), std::abs(values[i])});
    if (more <= floor) continue;
    sizes_[i] = less > as_good_as_zero ? less : more;
    peaks_[i] = least_share_of_peak * sizes_[i];
  }
  std::ranges::fill(rounding_, 0);
  rounding_step_ = 0;
  update();
}

}  // namespace sensim
