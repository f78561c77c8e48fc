// Checks and infers units. Each omitted unit is an unknown, and each agreement a linear equation in exponents
// (Kennedy, "Types for units-of-measure: theory and practice").
#pragma once

#include <cstdint>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

/// A known dimension times powers of unknown ones.
struct UnitTerm {
  struct Factor {
    int unknown;
    float exponent;
  };

  Dimension known;
  std::vector<Factor> factors;  ///< sorted by unknown

  friend UnitTerm operator*(const UnitTerm& a, const UnitTerm& b);
  friend UnitTerm operator/(const UnitTerm& a, const UnitTerm& b) { return a * b.power(-1); }
  UnitTerm power(double exponent) const;
  bool is_known() const { return factors.empty(); }
};

struct UnitRule {
  enum class Kind : std::uint8_t {
    operands,  ///< `left` and `right` are added, compared or equated
    argument,  ///< `left` must be a plain number
    wire,      ///< `left` is carried to where `right` is needed
    given,     ///< `left` is given for something declared as `right`
    bare,      ///< a number without a unit stands where `left` is needed
  };

  Kind kind;
  UnitTerm left;
  UnitTerm right;
  Origin origin;
};

/// How far the rules of one equation bind.
enum class Strictness : std::uint8_t {
  stated,    ///< something in it has a stated unit
  wired,     ///< nothing has, but units may reach it through wires
  unstated,  ///< it is not checked, and serves only to infer
};

class UnitSolver {
 public:
  explicit UnitSolver(const FlatModel& model) : model_(model) {}

  UnitTerm fresh();
  /// An unknown that becomes a plain number if nothing else decides it.
  UnitTerm fresh_plain();
  void add(UnitRule rule, Strictness strictness);

  /// Applies every rule, and refuses the first that is broken.
  void solve();
  /// What a term came to. A mere power of time that no stated unit led to counts as no unit.
  Dimension dimension_of(const UnitTerm& term);

 private:
  struct Unknown {
    UnitTerm value;
    bool bound = false;
    bool stated = false;  ///< decided by stated units alone
  };

  UnitTerm resolve(const UnitTerm& term);
  bool unify(const UnitTerm& left, const UnitTerm& right);
  void apply_wired(const UnitRule& rule, bool known_sides_bind);
  [[noreturn]] void refuse(const UnitRule& rule);

  const FlatModel& model_;
  std::vector<Unknown> unknowns_;
  std::vector<int> plain_by_default_;
  // In the order in which they are applied. Blocks come before wires, so that a clash shows at the user's wire.
  std::vector<UnitRule> stated_;
  std::vector<UnitRule> passing_;  // wired rules that only pass units along, as in a sum
  std::vector<UnitRule> wires_;
  std::vector<UnitRule> wired_;
  std::vector<UnitRule> bare_;
  std::vector<UnitRule> unstated_;
  std::vector<const UnitRule*> doubtful_;  // broken, which matters only if real units reach them
};

}  // namespace sensim
