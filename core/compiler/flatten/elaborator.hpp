// Gives names their meaning: makes instances, variables and parameter values on first use, and turns syntax into
// expressions with units. Its parts are members.cpp, parameters.cpp, expressions.cpp and functions.cpp.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_map>

#include "core/compiler/flatten.hpp"
#include "core/compiler/flatten/budget.hpp"
#include "core/compiler/flatten/unit_solver.hpp"

namespace sensim {

struct Value {
  enum class Shape : std::uint8_t { number, list, absent };

  Expr expr = Expr::zero;
  UnitTerm unit;
  Shape shape = Shape::number;
  bool bare = false;            ///< made of plain numbers and `t` alone
  bool stated = false;          ///< a stated unit is among its parts
  bool bare_parameter = false;  ///< is a parameter whose value has no unit
  bool celsius = false;         ///< is a temperature given on a scale with an offset
  bool truth = false;           ///< is 0 or 1
  Turn turn = Turn::unsaid;
  const std::string* choice = nullptr;
  std::shared_ptr<const std::vector<Value>> items;

  static Value list(std::vector<Value> values);
  static Value plain(Expr expr) { return {.expr = expr, .bare = true}; }
};

/// Where an expression stands.
struct Scope {
  InstanceId instance = 0;
  std::vector<std::pair<std::string_view, int>> indices;  ///< of the enclosing `for`, innermost last
  bool live = false;                                      ///< comparisons raise no events
  bool in_event = false;

  Origin at(const Location& where) const { return {&where, instance}; }
  Scope with(std::string_view name, int value) const;
  /// With `index` standing for the element of a row.
  Scope in_row(int element) const { return element == 0 ? *this : with("index", element); }
  Scope without_events() const;
};

/// What a path names.
struct Reference {
  InstanceId owner = 0;
  const Member* member = nullptr;
  int element = 0;
  const Member* field = nullptr;
};

class Elaborator {
 public:
  Elaborator(FlatModel& flat, const FlattenOptions& options);

  FlatModel& model;
  Graph& graph;
  UnitSolver units;
  Budget budget;

  // members.cpp
  const Definition& definition(InstanceId instance) const { return *model.instances[instance].definition; }
  /// The elements of a member: 1 to its count, or 0 alone if it is no row.
  std::vector<int> elements(InstanceId owner, const Member& member);
  InstanceId instance_of(const Reference& block);
  /// A port's fields follow its first variable.
  VariableId variable_of(const Reference& reference);
  Value variable_value(VariableId variable) const;
  const Value& parameter(InstanceId owner, const Member& member);
  InstanceId environment(InstanceId from);
  /// From outside, an output hides anything else of its name.
  std::optional<Reference> find_member(InstanceId owner, const std::string& name, bool from_outside);
  std::optional<Reference> resolve(const Syntax& path, const Scope& scope);
  /// The only input or output of a block; anything else is returned as it is.
  Reference only(Member::Kind kind, const Reference& reference, Origin origin);
  Value value_of(const Reference& reference, Origin origin);

  // parameters.cpp
  /// The setting for a member, or for a part of it such as `initial`, if there is one.
  const Setting* setting_for(const Reference& reference, std::string_view part = {}, bool keeps_value = false);
  /// `value`, made tunable if a setting asks for that. `written` says in which unit it is shown.
  Value freed(const Reference& reference, std::string_view part, const Value& value, const Syntax* written);
  /// Once the units are solved, a tunable that was written as a bare zero gets the one that it turned out to have.
  void infer_tunable_units();
  /// The value of a setting for something of the given unit.
  Value setting_value(const Setting& setting, const std::optional<Unit>& unit);
  /// `value` as given for something of the given unit.
  Value convert(const Value& value, const Unit& unit, Origin origin);
  /// `value`, as a tunable if its setting is one.
  Value tunable(const Setting& setting, Value value);
  void refuse_unused_settings();

  // expressions.cpp
  Value translate(const Syntax& syntax, const Scope& scope);
  Value number(const Syntax& syntax, const Scope& scope);
  Expr condition(const Syntax& syntax, const Scope& scope);
  Value constant(const Syntax& syntax, const Scope& scope);
  int integer(const Syntax& syntax, const Scope& scope);
  /// A value in seconds, which may be written bare.
  Expr duration(const Syntax& syntax, const Scope& scope);
  /// Notes that two values must have one unit, and returns a value with that unit.
  Value agree(const Value& a, const Value& b, Origin origin, UnitRule::Kind kind = UnitRule::Kind::operands);
  /// Runs `body`, which translates one equation or the like, and hands its unit rules to the solver.
  void statement(const std::function<void()>& body, Strictness at_least = Strictness::unstated);
  void for_each(const std::vector<RangeSyntax>& ranges, const Scope& scope,
                const std::function<void(const Scope&)>& body, std::size_t from = 0);

 private:
  friend class FunctionCall;

  struct Slot {
    int first = no_index;  // variable, instance or parameter value
    int count = no_index;  // of a row
    bool busy = false;
  };

  Slot slot(InstanceId owner, const Member& member);
  int make_members(InstanceId owner, const Member& member, int count);
  InstanceId add_instance(const Instance& instance);
  bool is_list_parameter(InstanceId owner, const Member& member);
  Value make_parameter(InstanceId owner, const Member& member);
  Value parameter_value(const Member& member, const Syntax& syntax, const Scope& scope);
  Value give_unit(Value value, const Member& member, Origin origin);
  void check_limits(InstanceId owner, const Member& member, const Value& value, Origin origin);
  Reference inside(const Reference& outer, const Syntax& path, const Scope& scope);

  Value literal(const Syntax& syntax, const Scope& scope);
  Value name(const Syntax& syntax, const Scope& scope);
  Value call(const Syntax& syntax, const Scope& scope);
  Value list(const Syntax& syntax, const Scope& scope);
  Value binary(const Syntax& syntax, const Scope& scope);
  Value logic(const Syntax& syntax, const Scope& scope);
  Value power(const Value& base, const Value& exponent, const Syntax& syntax, const Scope& scope);
  Value conditional(const Syntax& syntax, const Scope& scope);
  void warn_of_scaled_celsius(const Value& a, const Value& b, Origin origin);
  Value combine(Op op, const Value& a, const Value& b);
  void require_plain(const Value& value, Origin origin);
  /// The held copy of something that jumps, where the scope calls for events.
  Expr hold(Expr live, const Scope& scope, const Location& where);

  // functions.cpp
  static bool is_function(std::string_view name);
  Value function(const Syntax& syntax, const Scope& scope);

  const FlattenOptions& options_;
  std::multimap<std::string, const Setting*, std::less<>> settings_;  // by the last name of the path
  std::map<const Setting*, int> tunable_ids_;
  std::map<const Setting*, bool> used_;
  std::map<int, UnitTerm> bare_tunables_;
  std::vector<std::size_t> first_slots_;
  std::vector<Slot> slots_;
  std::deque<Value> parameters_;
  std::vector<int> unit_unknowns_;  // by variable
  std::map<InstanceId, InstanceId> environments_;
  std::unordered_map<const Member*, const Definition*> types_;
  std::unordered_map<Expr, Expr> held_;
  std::unordered_map<Expr, int> previous_;
  std::vector<UnitRule> rules_;  // of the statement being translated
  Strictness strictness_ = Strictness::unstated;
  int parameter_depth_ = 0;
};

}  // namespace sensim
