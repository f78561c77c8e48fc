// How a parameter scatters about its value.
#pragma once

#include <cstdint>

#include "core/compiler/flat_model.hpp"

namespace sensim {

class Distribution {
 public:
  /// `node` is `{SHAPE: SPREAD}` or the text `SHAPE:SPREAD`. The spread is a quantity, or per cent of the value.
  Distribution(const Yaml& node, const Tunable& parameter);

  /// In SI. The distribution is cut off at the parameter's limits.
  double quantile(double share) const;
  /// The share of it that those cut off.
  double lost() const { return 1 - (high_share_ - low_share_); }

 private:
  enum class Shape : std::uint8_t { normal, uniform, triangular, lognormal };

  double share_below(double value) const;

  Shape shape_;
  double middle_;
  double spread_;
  double min_;
  double max_;
  double low_share_;
  double high_share_;
};

}  // namespace sensim
