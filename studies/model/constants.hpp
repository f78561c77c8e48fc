#pragma once

#include <functional>
#include <vector>

#include "core/compiler/flatten.hpp"

namespace sensim {

/// The values of a file's `simulation`, `measures` and the like may use its parameters, so they are known only once
/// the diagram is flattened. This collects their expressions, and afterwards passes each value to its callback.
class Constants {
 public:
  using Taker = std::function<void(const Quantity& value, const Location& where)>;

  void ask(const Yaml& node, Taker sink) {
    expressions_.push_back(parse_expression(node));
    takers_.push_back(std::move(sink));
  }

  /// Arranges for `hand_out` to store the SI value in `into`, and to refuse one that does not convert to `unit`.
  template <class Number>
  void ask(const Yaml& node, const char* unit, Number& into) {
    ask(node, [unit, &into](const Quantity& value, const Location& where) {
      into = value_in_si(value, *find_unit(unit), where);
    });
  }

  const std::vector<Syntax>& expressions() const { return expressions_; }

  /// Calls the callbacks. `model` must have been flattened with `expressions()`.
  void hand_out(const FlatModel& model) const {
    for (std::size_t i = 0; i < takers_.size(); ++i) takers_[i](model.constants[i], expressions_[i].where);
  }

 private:
  std::vector<Syntax> expressions_;
  std::vector<Taker> takers_;
};

}  // namespace sensim
