// Name resolution and elaboration: creates instances, variables and parameter values on first use, and translates
// syntax into expressions with units. Faults in the diagram throw `InputError`. The implementation is in
// members.cpp, parameters.cpp, seeds.cpp, expressions.cpp and functions.cpp.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <unordered_map>

#include "core/compiler/flatten.hpp"
#include "core/compiler/flatten/budget.hpp"
#include "core/compiler/flatten/unit_solver.hpp"

namespace sensim {

/// A translated expression, in SI, with what is known of its unit. An optional parameter that was not given is
/// `absent`.
struct Value {
  enum class Shape : std::uint8_t { number, list, absent };

  Expr expr = Expr::zero;
  UnitTerm unit;
  Shape shape = Shape::number;
  bool bare = false;            ///< it is made only of numbers without units, and `t`
  bool stated = false;          ///< some part of it has an explicit unit
  bool bare_parameter = false;  ///< it is a parameter whose value has no unit
  bool celsius = false;         ///< it is a temperature given on a scale with an offset
  bool truth = false;           ///< it is a Boolean, 0 or 1
  Turn turn = Turn::unspecified;
  const std::string* choice = nullptr;
  std::shared_ptr<const std::vector<Value>> items;

  static Value list(std::vector<Value> values);
  static Value plain(Expr expr) { return {.expr = expr, .bare = true}; }
};

/// The context in which an expression is translated.
struct Scope {
  InstanceId instance = 0;
  std::vector<std::pair<std::string_view, int>> indices;  ///< of the enclosing `for`, innermost last
  bool no_events = false;                                 ///< comparisons raise no events
  bool in_event = false;

  Origin at(const Location& where) const { return {&where, instance}; }
  Scope with(std::string_view name, int value) const;
  /// Binds the name `index` to the element's number, if it is in a row.
  Scope in_row(int element) const { return element == 0 ? *this : with("index", element); }
  Scope without_events() const;
};

/// The member that a path such as `a.b(2).p` resolves to.
struct Reference {
  InstanceId owner = 0;
  const Member* member = nullptr;
  int element = 0;
  const Member* field = nullptr;
};

/// What a definition shows to the outside, so that no wire or equation has to search all its members.
struct Interface {
  std::vector<const Member*> inputs;
  std::vector<const Member*> outputs;
  std::vector<const Member*> ports;
  std::unordered_map<std::string_view, const Member*> outputs_by_name;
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
  const Interface& interface_of(InstanceId instance);
  /// Does what `Member::find_argument` does, in constant time.
  const Argument* find_argument(const Member& block, std::string_view name);
  /// Returns the element numbers of a member: 1 to its count for a row, and otherwise just 0.
  std::vector<int> elements(InstanceId owner, const Member& member);
  InstanceId instance_of(const Reference& block);
  /// The fields of a port are consecutive variables. A reference without a field gives the first.
  VariableId variable_of(const Reference& reference);
  Value variable_value(VariableId variable) const;
  const Value& parameter(InstanceId owner, const Member& member);
  /// Returns the instance that `env` names, as seen from `from`.
  InstanceId environment(InstanceId from);
  /// Seen from outside the block, an output hides any other member of the same name.
  std::optional<Reference> find_member(InstanceId owner, const std::string& name, bool from_outside);
  std::optional<Reference> resolve(const Syntax& path, const Scope& scope);
  /// Resolves a block to its only input or output, and refuses if that is ambiguous. Any other reference is
  /// returned unchanged.
  Reference only(Member::Kind kind, const Reference& reference, Origin origin);
  Value value_of(const Reference& reference, Origin origin);

  // parameters.cpp
  /// The setting for a member, or for a part of it such as `initial`, if there is one.
  const Setting* setting_for(const Reference& reference, std::string_view part = {}, bool keeps_value = false);
  /// Makes `value` tunable if a `keeps_value` setting asks for that, as for a free parameter of a fit. It is shown
  /// in the unit of `written`.
  Value tunable_if_free(const Reference& reference, std::string_view part, const Value& value,
                        const Syntax* written);
  /// Gives each tunable whose unit was not known, such as a bare zero, the unit inferred for it. Call this after
  /// the units are solved.
  void infer_tunable_units();
  /// Translates a setting whose target is declared in `unit`.
  Value setting_value(const Setting& setting, const std::optional<Unit>& unit);
  /// Checks that `value` suits a target declared in `unit`, and gives it that unit. The number stays in SI.
  Value convert(const Value& value, const Unit& unit, Origin origin);
  /// Replaces `value` by a run-time parameter if its setting is tunable.
  Value tunable(const Setting& setting, Value value);
  void refuse_unused_settings();

  // seeds.cpp
  /// Gives the random blocks whose seeds are not stated independent sequences, which do not depend on the order of
  /// the blocks. A lone one keeps its default, unless another block states that. Call this last.
  void choose_seeds();

  // expressions.cpp
  /// Translates any expression. The next four also require a scalar, a condition, a value fixed in time and a whole
  /// number.
  Value translate(const Syntax& syntax, const Scope& scope);
  Value number(const Syntax& syntax, const Scope& scope);
  Expr condition(const Syntax& syntax, const Scope& scope);
  Value constant(const Syntax& syntax, const Scope& scope);
  int integer(const Syntax& syntax, const Scope& scope);
  /// Translates a time. A number without a unit is taken as seconds.
  Expr duration(const Syntax& syntax, const Scope& scope);
  /// Records that two values must have the same unit, and returns a value with that unit.
  Value agree(const Value& a, const Value& b, Origin origin, UnitRule::Kind kind = UnitRule::Kind::operands);
  /// Runs `body`, which translates one equation or the like, and hands its unit rules to the solver.
  void statement(const std::function<void()>& body, Strictness at_least = Strictness::unstated);
  void for_each(const std::vector<RangeSyntax>& ranges, const Scope& scope,
                const std::function<void(const Scope&)>& body, std::size_t from = 0);

 private:
  friend class FunctionCall;

  struct Slot {
    int first = no_index;  // the index of its first variable or instance, or of its parameter value
    int count = no_index;  // the number of elements, if it is a row
    bool busy = false;     // set once its creation has begun, to detect a circular definition
  };

  Slot slot(InstanceId owner, const Member& member);
  int make_members(InstanceId owner, const Member& member, int count);
  InstanceId add_instance(const Instance& instance);
  bool is_list_parameter(InstanceId owner, const Member& member);
  Value make_parameter(InstanceId owner, const Member& member);
  Value parameter_value(const Member& member, const Syntax& syntax, const Scope& scope);
  Value give_unit(Value value, const Member& member, Origin origin);
  void check_limits(InstanceId owner, const Member& member, const Value& value, Origin origin);
  /// Returns what stands for a parameter's value until `choose_seeds`: that value, unless it is a default seed.
  Expr note_seed(InstanceId owner, const Member& member, Expr value, bool is_default);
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
  /// Makes a `Switch` for a discontinuous expression and returns its held copy. Returns the expression itself where
  /// it needs no events.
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
  std::unordered_map<const Definition*, Interface> interfaces_;
  std::unordered_map<const Member*, std::unordered_map<std::string_view, const Argument*>> arguments_;
  std::unordered_map<Expr, Expr> held_;
  std::unordered_map<Expr, int> previous_;
  std::vector<Expr> stated_seeds_;
  std::vector<std::pair<InstanceId, Expr>> default_seeds_;
  std::vector<UnitRule> rules_;  // of the statement being translated
  Strictness strictness_ = Strictness::unstated;
  int parameter_depth_ = 0;
};

}  // namespace sensim
