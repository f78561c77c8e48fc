// A model ready to run:  x' = f(t, x, z),  0 = r(t, x, z),  with states x and the iterated variables z of its
// loops. It is immutable, and threads share it.
#pragma once

#include <memory>
#include <vector>

#include "core/compiler/lowering.hpp"
#include "core/compiler/sorting.hpp"
#include "core/compiler/step_limits.hpp"
#include "core/compiler/switching.hpp"

namespace sensim {

/// Where a square matrix has entries, by columns. Its diagonal is always among them.
struct Sparsity {
  std::vector<int> starts{0};
  std::vector<int> rows;

  int size() const { return static_cast<int>(starts.size()) - 1; }
};

struct Loop {
  std::size_t block;  ///< in the sorted system
  int first;          ///< of its unknowns
  bool linear;
  bool many_roots;  ///< it is periodic or polynomial, unlike the monotonic laws of flows and diodes
  Sparsity sparsity;
  Program iteration;  ///< the residuals, then their Jacobian
};

/// An assignment of an event, and what it must wait for.
struct Action {
  int event;
  const Assignment* assignment;
  std::optional<Slot> target;  ///< none where a constraint gives the value, which must then agree
  std::vector<Slot> reads;     ///< the other assigned variables that its value depends on, sorted
};

/// A start value that is simply put in its register.
struct DirectStart {
  Slot target;
  std::size_t start_value;
};

/// A model before its states are chosen.
struct Unsorted {
  FlatModel model;
  Constraints constraints;
};

struct System {
  FlatModel model;  ///< outside its equations, everything is in terms of x and z
  Constraints constraints;
  Dummies dummies;
  std::shared_ptr<const Unsorted> unsorted;  ///< kept where the states may have to be chosen again

  SortedSystem sorted;
  std::vector<Expr> solutions;  ///< by variable, in terms of x and z
  /// x, then z. A model without states is given one that stays zero, which is `no_index`.
  std::vector<VariableId> unknowns;
  int states = 0;
  std::vector<Loop> loops;
  SwitchPlan plan;
  std::vector<Gate> gates;
  std::vector<VariableId> must_not_jump;
  std::vector<bool>
      starts_arbitrarily;  ///< for each of those: it has no start value, nor has a state that it is tied to
  std::vector<Action> actions;
  std::vector<DirectStart> direct_starts;
  /// Whether runs with different tunables have their events together, and so can share steps.
  bool suits_lanes = false;
  bool linear = false;  ///< the Jacobian changes only at events

  Layout layout;
  Sparsity sparsity;  ///< of the Jacobian
  Program rates;      ///< f, with every loop solved
  Program residuals;  ///< f and r at given z
  Program jacobian;   ///< of f and r by x and z, at given z
  Program outputs;
  Program switches;       ///< the live value of each
  Program watched;        ///< the margins, the live value of each margin's switch, then the input of each delay
  Program schedule;       ///< the waits, then the argument and slope of each timed table
  Program triggers;       ///< the condition, period and offset of each event
  Program action_values;  ///< the value of each action, then the present value of each target
  Program gate_arguments;
  Program end_of_step;  ///< f, the gates' arguments and the checks; only where lanes can each have their own time
  Program unjumping;    ///< the values of `must_not_jump`
  Program previous;
  Program checks;
  Program delay_times;
  Program start_values;  ///< the variable and the value of each
  Program
      hints;  ///< a first guess for each unknown and each discrete variable, then each unknown's nominal size or 0
  Program slopes;     ///< of the constraints, where they vary
  Program variables;  ///< every variable, where states may be chosen again

  // Where the model is held for small signals. The rows are f, r and the outputs; the columns x, z and the probes.
  Program small_signal;                                  ///< the slopes, at given z
  std::vector<std::pair<int, int>> small_signal_places;  ///< the row and the column of each
  std::vector<int> sampled_by;  ///< for each row, a clock whose values it reads, or no_index

  int size() const { return static_cast<int>(unknowns.size()); }
};

/// The passes after flattening, in order.
std::shared_ptr<const System> compile(FlatModel model);

/// The same model with another choice of states.
std::shared_ptr<const System> with_dummies(const System& system, const Dummies& dummies);

}  // namespace sensim
