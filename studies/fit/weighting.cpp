#include "studies/fit/weighting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

// A loss at an error of z standard deviations; for plain squares it is z^2/2.
struct Penalty {
  double value;
  double slope;
  double curvature;
};

// The constants keep 95 % of the efficiency of plain squares under normal noise (Holland and Welsch, "Robust
// regression using iteratively reweighted least-squares").
Penalty penalty_of(Loss loss, double z) {
  constexpr double huber = 1.345;
  constexpr double cauchy = 2.385;
  if (loss == Loss::cauchy) {
    const double u = z * z / (cauchy * cauchy);
    return {cauchy * cauchy / 2 * std::log1p(u), z / (1 + u), (1 - u) / ((1 + u) * (1 + u))};
  }
  if (loss == Loss::huber && std::abs(z) > huber) {
    return {huber * (std::abs(z) - huber / 2), std::copysign(huber, z), 0};
  }
  return {z * z / 2, z, 1};
}

double size_of(const Observation& observation) {
  const double spread = standard_deviation(observation.recorded.values);
  return spread > 0 ? spread : std::max(std::abs(observation.recorded.values[0]), 1e-100);
}

}  // namespace

Weighting::Weighting(const Residuals& residuals, const FitPlan& plan)
    : series_(residuals.series()),
      loss_(plan.loss),
      weighs_by_noise_(plan.weights.empty() && series_.size() > 1),
      scales_(series_.size()) {
  for (const auto& [name, value] : plan.weights) {
    const double weight = value_in_si(parse_quantity(value.scalar(), value.where), {}, value.where);
    if (!(weight > 0)) refuse(value.where, "a weight must be above zero");
    std::vector<std::string> others;
    for (std::size_t k = 0; k < series_.size(); ++k) {
      if (name.text == series_[k].name || name.text == series_[k].observation->recorded.name) {
        scales_[k].stated = scales_[k].weight = weight;
      } else {
        others.push_back(series_[k].name);
      }
    }
    if (others.size() == series_.size()) {
      refuse(name.where, fmt::format("'{}' is not fitted", name.text), suggest(name.text, others));
    }
  }
  for (std::size_t k = 0; weighs_by_noise_ && k < series_.size(); ++k) {
    scales_[k].weight = 1 / size_of(*series_[k].observation);
  }
}

Numbers Weighting::residuals(Numbers errors) const {
  for_each([&](std::size_t i, const Scale& scale) {
    if (is_robust()) {
      errors[i] =
          std::copysign(scale.noise * std::sqrt(2 * penalty_of(loss_, errors[i] / scale.noise).value), errors[i]);
    }
    errors[i] *= scale.weight;
  });
  return errors;
}

Columns Weighting::jacobian(Columns jacobian, const Numbers& errors) const {
  for_each([&](std::size_t i, const Scale& scale) {
    const Penalty penalty = penalty_of(loss_, errors.empty() ? 0 : errors[i] / scale.noise);
    const double factor =
        scale.weight * (penalty.value > 0 ? std::abs(penalty.slope) / std::sqrt(2 * penalty.value) : 1);
    for (Numbers& column : jacobian) column[i] *= factor;
  });
  return jacobian;
}

bool Weighting::adapt(const Numbers& errors) {
  if (loss_ == Loss::squares && !weighs_by_noise_) return false;
  bool changed = !has_noise_;
  constexpr double least_noise_share = 1e-7;  // of a recording's size: keeps the weight of an exact fit finite
  constexpr double least_change = 0.01;       // of the noise, for which it is worth fitting again
  for (std::size_t k = 0; k < series_.size(); ++k) {
    Numbers own(&errors[series_[k].first], &errors[series_[k].first] + series_[k].count);
    double noise = error_statistics(own, Numbers(own.size())).rms;
    if (loss_ != Loss::squares) {
      const auto middle = own.begin() + std::ssize(own) / 2;
      std::ranges::nth_element(own, middle, {}, [](double error) { return std::abs(error); });
      noise = 1.4826 * std::abs(*middle);  // the median absolute error, scaled to the deviation of normal noise
    }
    noise = std::max(noise, least_noise_share * size_of(*series_[k].observation));
    if (has_noise_ && std::abs(noise / scales_[k].noise - 1) < least_change) continue;
    changed = true;
    scales_[k].noise = noise;
    if (weighs_by_noise_) scales_[k].weight = 1 / noise;
  }
  has_noise_ = true;
  return changed;
}

double Weighting::variance(const Numbers& errors, std::size_t degrees_of_freedom) const {
  double squares = 0;
  double curvature = 0;
  for_each([&](std::size_t i, const Scale& scale) {
    const Penalty penalty = penalty_of(loss_, errors[i] / scale.noise);
    squares += std::pow(scale.weight * scale.noise * penalty.slope, 2);
    curvature += penalty.curvature / static_cast<double>(errors.size());
  });
  return squares / static_cast<double>(degrees_of_freedom) / (curvature * curvature);
}

double Weighting::stated_sum_of_squares(const Numbers& errors) const {
  double sum = 0;
  for_each([&](std::size_t i, const Scale& scale) { sum += std::pow(scale.stated * errors[i], 2); });
  return sum;
}

}  // namespace sensim
