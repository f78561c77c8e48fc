#include "studies/design/distribution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/keys.hpp"
#include "studies/design/sampling.hpp"

namespace sensim {

Distribution::Distribution(const Yaml& node, const Tunable& parameter)
    : middle_(parameter.value), min_(parameter.min), max_(parameter.max) {
  const std::size_t colon = node.text.find(':');
  if (node.is_map() ? node.keys.size() != 1 : colon == std::string::npos) {
    refuse(node.where, "a distribution is a shape and a spread",
           {"Write {} or {}.",
            {{.values = {"normal", "2 %"}, .form = Mention::Form::tagged},
             {.values = {"uniform", "0.05 mm"}, .form = Mention::Form::tagged}}});
  }
  const Yaml shape = node.is_map() ? node.keys[0] : yaml_scalar(node.part(0, colon));
  const Yaml spread =
      node.is_map() ? node.items[0] : yaml_scalar(node.part(colon + 1, node.text.size() - colon - 1));
  shape_ =
      static_cast<Shape>(parse_choice(shape, {"normal", "uniform", "triangular", "lognormal"}, "distribution"));
  const Quantity given = parse_quantity(spread.scalar(), spread.where);
  // For a parameter whose own unit is per cent, such as a saturation, a spread in per cent means percentage points.
  const bool is_relative = given.unit.text == "%" && parameter.unit.text != "%";
  if (given.unit.offset != 0) refuse(spread.where, "degC is absolute", "Write a spread in K.");
  spread_ = is_relative ? given.si() * std::abs(middle_) : value_in_si(given, parameter.unit, spread.where);
  if (!(spread_ > 0)) {
    refuse(spread.where, "the spread must be above zero",
           middle_ == 0 ? "Per cent of zero is zero; give it in the parameter's unit." : "");
  }
  if (shape_ == Shape::lognormal) {
    if (!(middle_ > 0)) refuse(shape.where, fmt::format("'{}' must be above zero to be lognormal", parameter.path));
    spread_ = std::sqrt(std::log1p(std::pow(spread_ / middle_, 2)));
  }
  low_share_ = cdf(min_);
  high_share_ = cdf(max_);
}

double Distribution::cdf(double value) const {
  const double away = (value - middle_) / spread_;
  const double within = std::clamp(away, -1.0, 1.0);
  switch (shape_) {
    case Shape::normal: return normal_cdf(away);
    case Shape::uniform: return (within + 1) / 2;
    case Shape::triangular: return 0.5 + within * (1 - std::abs(within) / 2);
    default: return value > 0 ? normal_cdf(std::log(value / middle_) / spread_) : 0;
  }
}

double Distribution::quantile(double share) const {
  share = std::clamp(std::lerp(low_share_, high_share_, share), 0x1p-53, 1 - 0x1p-53);
  const double side = 2 * share - 1;
  const double away = shape_ == Shape::uniform      ? side
                      : shape_ == Shape::triangular ? std::copysign(1 - std::sqrt(1 - std::abs(side)), side)
                                                    : normal_quantile(share);
  return std::clamp(shape_ == Shape::lognormal ? middle_ * std::exp(spread_ * away) : middle_ + spread_ * away,
                    min_, max_);
}

}  // namespace sensim
