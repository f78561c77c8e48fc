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

/// A constraint on units. Its kind also selects the message given if it is violated.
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

/// How strictly the unit rules of one equation are enforced.
enum class Strictness : std::uint8_t {
  stated,    ///< something in the equation has an explicit unit
  wired,     ///< nothing has one, but units may reach it through wires
  unstated,  ///< it is not checked, and is used only for inference
};

class UnitSolver {
 public:
  explicit UnitSolver(const FlatModel& model) : model_(model) {}

  /// Makes a new unknown unit.
  UnitTerm fresh();
  /// Makes an unknown unit that is dimensionless unless a rule decides otherwise.
  UnitTerm fresh_plain();
  void add(UnitRule rule, Strictness strictness);

  /// Applies every rule, and throws `InputError` at the first that is violated.
  void solve();
  /// Returns a term's dimension after `solve`. It is dimensionless if it is undetermined, or is a pure power of
  /// time that does not follow from explicit units.
  Dimension dimension_of(const UnitTerm& term);

 private:
  struct Unknown {
    UnitTerm value;
    bool bound = false;
    bool stated = false;  ///< it follows from explicit units alone
    double uses = 0;      ///< about how many rules hold it, directly or through the unknowns that are bound to it
  };

  UnitTerm resolve(const UnitTerm& term);
  bool unify(const UnitTerm& left, const UnitTerm& right);
  void apply_wired(const UnitRule& rule, bool known_sides_bind);
  [[noreturn]] void refuse(const UnitRule& rule);

  const FlatModel& model_;
  std::vector<Unknown> unknowns_;
  std::vector<int> plain_by_default_;
  // The rules, in the order in which they are applied. Those of blocks come before those of wires, so that a clash
  // is reported at the user's wire.
  std::vector<UnitRule> stated_;
  std::vector<UnitRule> pass_through_;  // wired rules that only pass units along, as in a sum
  std::vector<UnitRule> wires_;
  std::vector<UnitRule> wired_;
  std::vector<UnitRule> bare_;
  std::vector<UnitRule> unstated_;
  std::vector<const UnitRule*> deferred_;  // violated; an error only if units other than time reach them
};

}  // namespace sensim
