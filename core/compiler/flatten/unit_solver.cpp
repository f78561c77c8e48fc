#include "core/compiler/flatten/unit_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

std::string in_unit(const Dimension& dimension) { return (dimension.is_none() ? "" : "in ") + describe(dimension); }

}  // namespace

UnitTerm operator*(const UnitTerm& a, const UnitTerm& b) {
  UnitTerm product{a.known * b.known, a.factors};
  for (const UnitTerm::Factor factor : b.factors) {
    const auto at = std::ranges::lower_bound(product.factors, factor.unknown, {}, &UnitTerm::Factor::unknown);
    if (at == product.factors.end() || at->unknown != factor.unknown) {
      product.factors.insert(at, factor);
    } else if (at->exponent += factor.exponent; std::abs(at->exponent) < Dimension::exponent_tolerance) {
      product.factors.erase(at);
    }
  }
  return product;
}

UnitTerm UnitTerm::power(double exponent) const {
  if (exponent == 0) return {};
  UnitTerm result{known.power(exponent), factors};
  for (Factor& factor : result.factors) factor.exponent *= static_cast<float>(exponent);
  return result;
}

UnitTerm UnitSolver::fresh() {
  unknowns_.emplace_back();
  return {{}, {{static_cast<int>(unknowns_.size()) - 1, 1}}};
}

UnitTerm UnitSolver::fresh_plain() {
  plain_by_default_.push_back(static_cast<int>(unknowns_.size()));
  return fresh();
}

void UnitSolver::add(UnitRule rule, Strictness strictness) {
  using Kind = UnitRule::Kind;
  if (rule.kind == Kind::bare) {
    if (strictness != Strictness::unstated) bare_.push_back(std::move(rule));
    return;
  }
  const UnitTerm ratio = rule.left / rule.right;
  if (ratio.is_known() && ratio.known.is_none()) return;
  // This is reported at once, because a value in the wrong unit would often fail its range check first.
  if (rule.kind == Kind::given && strictness == Strictness::stated && rule.left.is_known() && ratio.is_known()) {
    refuse(rule);
  }
  for (const UnitTerm::Factor factor : ratio.factors) ++unknowns_[factor.unknown].uses;
  const bool passes = ratio.known.is_none() && !rule.left.is_known() && !rule.right.is_known();
  if (rule.kind == Kind::wire) {
    wires_.push_back(std::move(rule));
  } else if (strictness == Strictness::wired) {
    (passes ? pass_through_ : wired_).push_back(std::move(rule));
  } else {
    (strictness == Strictness::stated ? stated_ : unstated_).push_back(std::move(rule));
  }
}

UnitTerm UnitSolver::resolve(const UnitTerm& term) {
  const auto substitute = [this](const UnitTerm& from) {
    UnitTerm result{from.known, {}};
    for (const UnitTerm::Factor factor : from.factors) {
      const Unknown& unknown = unknowns_[factor.unknown];
      result = result * (unknown.bound ? unknown.value.power(factor.exponent) : UnitTerm{{}, {factor}});
    }
    return result;
  };
  const auto is_bound = [this](UnitTerm::Factor factor) { return unknowns_[factor.unknown].bound; };
  const auto is_stale = [&](UnitTerm::Factor factor) {
    return is_bound(factor) && std::ranges::any_of(unknowns_[factor.unknown].value.factors, is_bound);
  };
  // Chains of bindings can be as long as a row of blocks, so they are shortened without recursion.
  std::vector<UnitTerm::Factor> pending = term.factors;
  while (!pending.empty()) {
    const UnitTerm::Factor top = pending.back();
    UnitTerm& value = unknowns_[top.unknown].value;
    if (const auto stale = std::ranges::find_if(value.factors, is_stale); stale != value.factors.end()) {
      pending.push_back(*stale);
      continue;
    }
    if (is_stale(top)) value = substitute(value);
    pending.pop_back();
  }
  return substitute(term);
}

bool UnitSolver::unify(const UnitTerm& left, const UnitTerm& right) {
  UnitTerm ratio = resolve(left / right);
  if (ratio.is_known()) return ratio.known.is_none();
  // Solving for the unknown that is used least keeps the terms short, as Markowitz's rule does for a sparse matrix.
  // Otherwise the last signal in a chain of gains would be bound to the product of them all.
  const auto uses = [this](UnitTerm::Factor factor) { return unknowns_[factor.unknown].uses; };
  const auto pivot = std::ranges::min_element(ratio.factors.rbegin(), ratio.factors.rend(), {}, uses);
  const UnitTerm::Factor solved = *pivot;
  ratio.factors.erase(std::prev(pivot.base()));
  for (const UnitTerm::Factor factor : ratio.factors) unknowns_[factor.unknown].uses += uses(solved);
  unknowns_[solved.unknown] = {ratio.power(-1.0 / solved.exponent), true};
  return true;
}

void UnitSolver::apply_wired(const UnitRule& rule, bool known_sides_bind) {
  if (unify(rule.left, rule.right)) return;
  if (known_sides_bind && resolve(rule.left).is_known()) refuse(rule);
  deferred_.push_back(&rule);
}

void UnitSolver::solve() {
  for (const UnitRule& rule : stated_) {
    if (!unify(rule.left, rule.right)) refuse(rule);
  }
  for (const UnitRule& rule : pass_through_) apply_wired(rule, true);
  for (const UnitRule& rule : wires_) apply_wired(rule, true);
  for (std::size_t i = 0; i < unknowns_.size(); ++i) {
    unknowns_[i].stated = resolve({{}, {{static_cast<int>(i), 1}}}).is_known();
  }

  for (const UnitRule& rule : wired_) apply_wired(rule, false);
  for (const UnitRule& rule : bare_) {
    if (!unify(rule.left, {}) && !resolve(rule.left).known.is_only_time()) refuse(rule);
  }
  for (const int unknown : plain_by_default_) unify({{}, {{unknown, 1}}}, {});
  // In a diagram without units, der() and t still produce powers of time. Their author never meant those as units,
  // so a clash between them is ignored.
  for (const UnitRule* rule : deferred_) {
    if (!resolve(rule->left).known.is_only_time() || !resolve(rule->right).known.is_only_time()) refuse(*rule);
  }
  for (const UnitRule& rule : unstated_) unify(rule.left, rule.right);
}

Dimension UnitSolver::dimension_of(const UnitTerm& term) {
  const UnitTerm resolved = resolve(term);
  const bool stated =
      std::ranges::all_of(term.factors, [this](auto factor) { return unknowns_[factor.unknown].stated; });
  return resolved.is_known() && (stated || !resolved.known.is_only_time()) ? resolved.known : Dimension{};
}

void UnitSolver::refuse(const UnitRule& rule) {
  const UnitTerm left = resolve(rule.left);
  const Dimension right = resolve(rule.right).known;
  const std::string ratio = describe(right / left.known);
  if (!left.is_known()) {
    model_.refuse(rule.origin, fmt::format("the units do not agree: the two sides differ by a factor in {}", ratio),
                  "Look for a missing factor, such as a time constant.");
  }
  switch (rule.kind) {
    case UnitRule::Kind::operands:
      model_.refuse(
          rule.origin,
          fmt::format("the units do not agree: one side is {}, the other {}", in_unit(left.known), in_unit(right)),
          fmt::format("Correct a unit, or look for a missing factor in {}.", ratio));
    case UnitRule::Kind::argument:
      model_.refuse(rule.origin, fmt::format("this is {}, where a plain number is needed", in_unit(left.known)),
                    "Divide it by a reference value.");
    case UnitRule::Kind::wire:
      model_.refuse(rule.origin,
                    fmt::format("the units do not agree: the signal is {}, but where it goes it must be {}",
                                in_unit(left.known), in_unit(right)),
                    fmt::format("Correct the wire or a unit, or put in a gain in {}.", ratio));
    case UnitRule::Kind::given:
      model_.refuse(rule.origin, fmt::format("this is {}, but must be {}", in_unit(left.known), in_unit(right)),
                    "Correct its unit.");
    case UnitRule::Kind::bare: break;
  }
  model_.refuse(rule.origin, fmt::format("a bare number stands where a value {} is needed", in_unit(left.known)),
                fmt::format("Give it a unit, as in 5 {}.", describe(left.known)));
}

}  // namespace sensim
