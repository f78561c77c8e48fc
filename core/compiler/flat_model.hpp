// A diagram with its hierarchy dissolved: variables, equations and events, each remembering where it came from.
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
  int element = 0;  ///< from 1 in a row
};

struct Origin {
  const Location* where = nullptr;
  InstanceId instance = 0;
};

struct Variable {
  const Member* member = nullptr;
  const Member* field = nullptr;  ///< of a port
  InstanceId instance = 0;
  int element = 0;
  VariableId rate = no_index;     ///< its derivative in time
  VariableId rate_of = no_index;  ///< the variable whose derivative it is
  VariableId merged_into = no_index;
  bool assigned = false;  ///< by an event
  bool may_hold = false;  ///< assigned, and its derivative is written nowhere
  bool unknown = true;    ///< false once it is merged, fixed or discrete
  Expr guess = Expr::none;
  Expr nominal = Expr::none;
  Dimension dimension;
};

struct Equation {
  Expr residual;
  Origin origin;
  int differentiated = 0;  ///< how many times, by index reduction
};

/// A comparison or a function that jumps. Equations read a held copy, which events keep equal to `live`.
struct Switch {
  Expr live;
  Origin origin;
};

struct Assignment {
  VariableId target;
  Expr value;
  Origin origin;
};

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

/// `initial`: the variable must equal the value at the start.
struct StartValue {
  Expr variable;
  Expr value;
  Origin origin;
  VariableId written;  ///< the variable before aliases were merged
};

/// The history of `input` is the curve numbered `curve`.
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
  bool shapes_model = false;  ///< it sets a count or the like, so the model holds for `value` alone
  Unit unit;                  ///< as it was written
  double min = -unbounded;
  double max = unbounded;
};

struct FlatModel {
  std::shared_ptr<const Definition> diagram;
  std::vector<std::shared_ptr<const void>> keep_alive;  ///< whatever else the origins point into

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
  std::vector<Expr> previous;  ///< what each `pre` leaf remembers
  std::vector<VariableId> discrete;
  std::vector<Tunable> tunables;
  int first_probe = no_index;  ///< among the tunables, in a model that is held for small signals
  int probed_delays = 0;
  std::vector<Quantity> constants;  ///< in SI, and without a unit where they were written bare
  std::vector<Diagnostic> warnings;

  std::string path_of(InstanceId instance) const;
  std::string name_of(VariableId variable) const;
  /// Also gives the names under which the diagram itself declared them, where those were merged away.
  std::vector<std::string> names_of(const std::vector<VariableId>& ids) const;
  Origin origin_of(VariableId variable) const;
  std::string text_of(Expr expr) const;

  /// A message about `origin`. One that lies in the library is moved to the user's block, with a note.
  Diagnostic blame(Origin origin, std::string message, Advice advice = {}) const;
  [[noreturn]] void refuse(Origin origin, std::string message, Advice advice = {}) const;

  /// The derivative of a variable, made on first use.
  VariableId rate_of(VariableId variable);
  /// The variable beneath any number of derivatives.
  VariableId base_of(VariableId variable) const;
  /// The value of an expression of parameters, at the tunables' present values.
  double value_of(Expr expr);
  /// As `value_of`, where the value decides the model's structure.
  double fix_value_of(Expr expr);
  /// Replaces every expression that the model holds, apart from its equations if `equations_too` is false.
  void rewrite(const std::function<Expr(Expr)>& change, bool equations_too = true);
};

}  // namespace sensim
