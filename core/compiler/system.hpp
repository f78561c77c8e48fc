// A compiled model: the semi-explicit DAE  x' = f(t, x, z),  0 = r(t, x, z),  where x are the states and z the
// iteration variables of the algebraic loops. All values are in SI units. It is immutable, and threads share it.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "core/compiler/lowering.hpp"
#include "core/compiler/modes.hpp"
#include "core/compiler/sorting.hpp"
#include "core/compiler/step_limits.hpp"
#include "core/compiler/switching.hpp"

namespace sensim {

/// The sparsity pattern of a square matrix, in compressed sparse column form. It always includes the diagonal.
struct Sparsity {
  std::vector<int> starts{0};
  std::vector<int> rows;

  int size() const { return static_cast<int>(starts.size()) - 1; }
};

/// An algebraic loop. Its iteration variables are consecutive among the system's unknowns.
struct Loop {
  std::size_t block;  ///< its index in `SortedSystem::blocks`
  int first;          ///< the index of its first unknown
  bool linear;
  bool many_roots;  ///< it is periodic or polynomial, unlike the monotonic laws of flows and diodes
  Sparsity sparsity;
  Program iteration;  ///< the residuals, then their Jacobian
};

/// One assignment of an event, with the dependencies that decide the order of simultaneous assignments.
struct Action {
  int event;
  const Assignment* assignment;
  std::optional<Slot> target;  ///< empty if a constraint determines the variable; the values must then agree
  std::vector<Slot> reads;     ///< the other assigned variables that its value depends on, sorted
};

/// A start value that is copied to its register, without solving any equation.
struct DirectStart {
  Slot target;
  std::size_t start_value;
};

/// The values at which some switches and discrete variables are fixed, by their leaves.
using Structure = std::map<Expr, double>;

/// An index-reduced model before its states are chosen.
struct IndexReduced {
  FlatModel model;
  Constraints constraints;
  Structure structure;  ///< the model is valid only while these leaves have these values
};

struct System {
  FlatModel model;  ///< outside its equations, everything is in terms of x and z
  Constraints constraints;
  Dummies dummies;
  std::shared_ptr<const IndexReduced> index_reduced;  ///< kept where the model may have to be compiled again

  SortedSystem sorted;
  std::vector<Expr> solutions;  ///< by variable, in terms of x and z
  /// The states x, then z. A model without states gets a placeholder, `no_index`, that stays zero.
  std::vector<VariableId> unknowns;
  int states = 0;
  std::vector<Loop> loops;
  std::vector<Surface> surfaces;  ///< of the modes that it follows
  /// For each unknown that the modes have appended, the earlier one whose value it starts from, or `no_index`.
  std::vector<int> starts_like;
  SwitchPlan plan;
  std::vector<StepLimit> step_limits;
  std::vector<StepLimit>
      output_limits;  ///< those of the outputs but for phases; they guide tracing, and limit no step
  std::vector<VariableId> must_not_jump;
  /// For each of `must_not_jump`: neither it nor some state that it depends on has a start value or a guess.
  std::vector<bool> starts_arbitrarily;
  std::vector<Action> actions;
  std::vector<DirectStart> direct_starts;
  /// Whether runs with different tunables have their events at the same times, so that SIMD lanes can share steps.
  bool suits_lanes = false;
  bool linear = false;  ///< the Jacobian changes only at events

  Layout layout;
  Sparsity sparsity;  ///< the pattern of the Jacobian
  Program rates;      ///< f, with every loop solved
  Program residuals;  ///< f and r at given z
  Program jacobian;   ///< the Jacobian of f and r with respect to x and z, at given z
  Program outputs;
  Program switches;       ///< the live value of each
  Program watched;        ///< the event indicators, the live value of each one's switch, then each delay's input
  Program schedule;       ///< the time to each time event, then the argument and slope of each timed table
  Program triggers;       ///< the condition, period and offset of each event
  Program action_values;  ///< the value of each action, then the present value of each target
  Program step_limit_arguments;
  Program output_limit_arguments;  ///< to be run after `outputs`
  /// Computes f, the arguments of the step limits and the checks. It is empty unless each lane can have its own
  /// time.
  Program end_of_step;
  Program continuous_values;  ///< the values of `must_not_jump`
  Program previous;
  Program checks;
  Program delay_times;
  Program start_values;  ///< the variable and the value of each initial condition
  /// Computes a first guess for each unknown and each discrete variable, then each unknown's nominal value or 0.
  Program guesses_and_nominals;
  Program slopes;     ///< the Jacobian of the constraints, if it varies
  Program variables;  ///< every variable, if the states may be chosen again

  // The linearisation of an operating-point model. The rows are f, r and the outputs; the columns are x, z and the
  // perturbations.
  Program small_signal;                                  ///< the Jacobian's entries, at given z
  std::vector<std::pair<int, int>> small_signal_places;  ///< the row and the column of each
  std::vector<int> sampled_by;  ///< for each row, a periodic event whose results it reads, or `no_index`

  int size() const { return static_cast<int>(unknowns.size()); }
};

/// Runs all passes after flattening. Throws `InputError` if the equations are unbalanced or structurally singular.
std::shared_ptr<const System> compile(FlatModel model);

/// Compiles an index-reduced model with this choice of states.
std::shared_ptr<const System> with_dummies(const std::shared_ptr<const IndexReduced>& reduced,
                                           const Dummies& dummies);

/// Compiles the same model with the same states, so that it follows these modes at these values of the tunables.
/// Returns null if it cannot. `system.index_reduced` must be set.
std::shared_ptr<const System> with_modes(const System& system, const std::vector<Mode>& modes,
                                         std::span<const double> tunables);

}  // namespace sensim
