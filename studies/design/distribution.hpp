// The probability distribution of a parameter about its value.
#pragma once

#include <cstdint>

#include "core/compiler/flat_model.hpp"

namespace sensim {

class Distribution {
 public:
  /// `node` is `{SHAPE: SPREAD}` or the text `SHAPE:SPREAD`. The spread is a quantity, or per cent of the value.
  /// Refuses an unknown shape, and a spread that is not above zero.
  Distribution(const Yaml& node, const Tunable& parameter);

  /// The value in SI below which this share of the distribution lies. It is truncated at the parameter's limits.
  double quantile(double share) const;
  /// The probability that the truncation removes.
  double truncated_share() const { return 1 - (high_share_ - low_share_); }

 private:
  enum class Shape : std::uint8_t { normal, uniform, triangular, lognormal };

  double cdf(double value) const;

  Shape shape_;
  double middle_;
  double spread_;
  double min_;
  double max_;
  double low_share_;
  double high_share_;
};

}  // namespace sensim
