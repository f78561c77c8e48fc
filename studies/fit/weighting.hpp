// Turns a fit's errors into the residuals whose squares are summed.
#pragma once

#include "studies/fit/residuals.hpp"

namespace sensim {

/// Unless weights are stated, each recording is weighted by the inverse of its noise, which is estimated from its
/// errors as the fit goes. A robust loss needs that estimate too, and so starts as plain squares.
class Weighting {
 public:
  /// `residuals` must outlive this object. Refuses a weight that is not above zero, or whose output is not fitted.
  Weighting(const Residuals& residuals, const FitPlan& plan);

  bool is_robust() const { return loss_ != Loss::squares && has_noise_; }
  Numbers residuals(Numbers errors) const;
  /// Turns the Jacobian of the errors into that of the residuals. With no `errors`, only the weights are applied,
  /// and not the robust loss.
  Columns jacobian(Columns jacobian, const Numbers& errors) const;
  /// Estimates the noise again from these errors. Returns true if that changes the problem, so that the fit should
  /// be repeated.
  bool adapt(const Numbers& errors);

  /// The factor on the inverse of J'J that gives the covariance (for a robust loss, after Huber, "Robust
  /// statistics").
  double variance(const Numbers& errors, std::size_t degrees_of_freedom) const;
  double stated_sum_of_squares(const Numbers& errors) const;

 private:
  struct Scale {
    double stated = 1;
    double noise = 1;
    double weight = 1;
  };

  // Calls `visit(index, scale)` for every error.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t k = 0; k < scales_.size(); ++k) {
      for (std::size_t i = 0; i < series_[k].count; ++i) visit(series_[k].first + i, scales_[k]);
    }
  }

  const std::vector<Residuals::Series>& series_;
  Loss loss_;
  bool weighs_by_noise_;
  bool has_noise_ = false;
  std::vector<Scale> scales_;
};

}  // namespace sensim
