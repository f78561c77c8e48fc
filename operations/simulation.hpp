// A run that its caller advances, reads and changes from one time to the next.
#pragma once

#include "operations/operations.hpp"

namespace sensim::operations {

/// One thread at a time may use it. After a `RunError`, every further call throws that error again.
class Simulation {
 public:
  /// Its keys: those of a set-up, `log`, and `tunable`.
  static const Operation& operation();

  /// Compiles the diagram, finds the start values and deals with the events at the start. The context must
  /// outlive the simulation.
  Simulation(const Request& request, Context& context);
  ~Simulation();

  /// In seconds.
  double time() const;
  /// Whether it has reached its stop, or an event has stopped it.
  bool is_finished() const;

  /// Runs to exactly this time, and deals with the events there. Refuses a time in the past or after the stop.
  void advance_to(const Yaml& target);

  /// The names that `read` takes: the outputs, then the tunables, the states and the variables that events assign.
  std::vector<std::string> names() const;
  Reading read(const Yaml& name);

  /// Takes a map from the names of tunables, states and variables that events assign to quantities. They change
  /// together, as in one event. If one is refused, none changes.
  void set(const Yaml& values);

  /// All so far.
  std::vector<Diagnostic> warnings() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sensim::operations
