// A diagram with its hierarchy flattened into variables, equations and events. Each records its place in the
// source, so that messages can point to it. All values are in SI units.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/language/definition.hpp"
#include "core/symbolic/curve.hpp"
#include "core/symbolic/graph.hpp"

namespace sensim {

using InstanceId = int;
using VariableId = int;
using EquationId = int;
inline constexpr int no_index = -1;

/// One use of a definition. Instance 0 is the diagram.
struct Instance {
  const Definition* definition = nullptr;
  const Member* block = nullptr;
  InstanceId parent = no_index;
  int element = 0;  ///< its index in a row (an array of blocks), from 1; 0 if it is not in one
};

/// A place in the source text, and the instance for which that text was expanded.
struct Origin {
  const Location* where = nullptr;
  InstanceId instance = 0;
};

struct Variable {
  const Member* member = nullptr;
  const Member* field = nullptr;  ///< the potential or flow, if `member` is a port
  InstanceId instance = 0;
  int element = 0;
  VariableId rate = no_index;     ///< its derivative in time
  VariableId rate_of = no_index;  ///< the variable whose derivative it is
  VariableId merged_into = no_index;
  bool assigned = false;         ///< an event assigns to it
  bool may_be_discrete = false;  ///< it is assigned, and the model never uses its derivative
  bool unknown = true;           ///< false once it is an alias, a constant or discrete
  Expr guess = Expr::none;
  Expr nominal = Expr::none;
  Dimension dimension;
};

/// The equation `residual` = 0.
struct Equation {
  Expr residual;
  Origin origin;
  int differentiated = 0;  ///< how many times index reduction has differentiated it
};

/// A comparison or other discontinuous function. Equations read a copy (`Op::held`) that is constant between
/// events, and events update that copy to the value of the expression `live`.
struct Switch {
  Expr live;
  Origin origin;
};

struct Assignment {
  VariableId target;
  Expr value;
  Origin origin;
};

/// Fires when `condition` becomes true or, if it has a `period` instead, as a clock that starts at `offset`.
struct Event {
  Origin origin;
  Expr condition = Expr::none;
  Expr period = Expr::none;
  Expr offset = Expr::zero;
  std::vector<Assignment> assignments;
  bool stops = false;
};

struct Check {
  Expr condition;
  std::string text;
  bool is_error;
  Origin origin;
};

/// An initial condition, from `initial`: the variable must equal the value at the start.
struct StartValue {
  Expr variable;
  Expr value;
  Origin origin;
  VariableId written;  ///< the variable before aliases were merged
};

/// A transport delay of `time` seconds. The history of `input` is the curve numbered `curve`.
struct Delay {
  Expr input;
  Expr time;
  int curve;
  Origin origin;
};

struct Output {
  std::string name;
  Expr value;
  Unit unit;
  Origin origin;
};

/// A parameter that can change without compiling again.
struct Tunable {
  std::string path;
  double value = 0;
  bool is_structural = false;  ///< it sets a count or other structure, so the model is valid only at `value`
  Unit unit;                   ///< as it was written
  double min = -unbounded;
  double max = unbounded;
};

struct FlatModel {
  std::shared_ptr<const Definition> diagram;
  std::vector<std::shared_ptr<const void>> keep_alive;  ///< owns whatever else the origins point into

  Graph graph;
  std::vector<Instance> instances;
  std::vector<Variable> variables;
  std::vector<Equation> equations;
  std::vector<Switch> switches;
  std::vector<Event> events;
  std::vector<Check> checks;
  std::vector<StartValue> start_values;
  std::vector<Delay> delays;
  std::vector<std::shared_ptr<const Table>> tables;  ///< by curve number; null for the history of a delay
  std::vector<Output> outputs;
  std::vector<Expr> previous;  ///< the argument x of each `pre(x)`
  std::vector<VariableId> discrete;
  std::vector<Tunable> tunables;
  bool tunables_may_change = false;   ///< during a run, so that what they fix can jump
  int first_perturbation = no_index;  ///< the first tunable that is a perturbation, in an operating-point model
  int perturbed_delays = 0;           ///< how many delays have been given a perturbation
  std::vector<Quantity> constants;    ///< in SI; those written as bare numbers have no unit
  std::vector<Diagnostic> warnings;

  std::string path_of(InstanceId instance) const;
  std::string name_of(VariableId variable) const;
  /// Returns the variables' names, followed by those of the diagram's own variables that are aliases of them.
  std::vector<std::string> names_of(const std::vector<VariableId>& ids) const;
  Origin origin_of(VariableId variable) const;
  std::string text_of(Expr expr) const;

  /// Makes a diagnostic located at `origin`. If that lies in a library block, the diagnostic points to the user's
  /// instance of the block, and a note points into the library.
  Diagnostic blame(Origin origin, std::string message, Advice advice = {}) const;
  /// Throws that diagnostic as an `InputError`.
  [[noreturn]] void refuse(Origin origin, std::string message, Advice advice = {}) const;

  /// Returns the time derivative of a variable, creating it on first use.
  VariableId rate_of(VariableId variable);
  /// Returns x for any of x, der(x), der(der(x)) and so on.
  VariableId base_of(VariableId variable) const;
  /// Evaluates an expression of constants and tunables, at the tunables' present values.
  double value_of(Expr expr);
  /// As `value_of`, for a value that decides the model's structure. Sets `is_structural` on the tunables that it
  /// reads.
  double fix_value_of(Expr expr);
  /// Applies `change` to the model's expressions, leaving out the equations if `equations_too` is false. Guesses,
  /// nominal values and the periods and offsets of clocks, which read only parameters, are not visited.
  void rewrite(const std::function<Expr(Expr)>& change, bool equations_too = true);
};

}  // namespace sensim
