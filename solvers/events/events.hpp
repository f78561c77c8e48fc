// Everything that happens at an instant: switches flip, clocks tick, conditions fire and assignments are made.
#pragma once

#include <vector>

#include "solvers/evaluation/evaluator.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// Brings the held value of every switch into line with its live one, solving the loops on the way. Returns a
/// switch that will not come to rest, or `no_index`.
int settle_switches(Evaluator& evaluator);

/// As `settle_switches`, but a restless switch or a loop without solution is a `RunError`.
void require_settled(Evaluator& evaluator);

/// Lanes share their events, so decisions are read from the first.
class Events {
 public:
  /// The evaluator must hold the start values. A condition that is already true does not fire.
  Events(Evaluator& evaluator, const RunSettings& settings);

  struct Outcome {
    bool stops = false;
    bool reset_states = false;
  };
  /// Something that is done to the evaluator from outside the model.
  using Change = std::function<Outcome()>;
  /// Deals with the instant at the evaluator's time. A `change` is the first thing to happen in it.
  Outcome handle(const Change& change = {});
  /// The next tick or scheduled switch after the instant last handled.
  double next_time() const { return next_time_; }
  /// Zero for an event that is no clock.
  double period(std::size_t event) const;

 private:
  struct Watched {
    double value;
    double size;
  };

  std::vector<Watched> unjumping();
  void require_no_impulse(const std::vector<Watched>& before);
  void require_promised();
  double tick_time(std::size_t event) const;
  void settle();
  std::vector<bool> due(bool with_ticks);
  void assign(std::vector<std::size_t> pending, Outcome& outcome);
  void commit(const std::vector<std::size_t>& ready, std::vector<std::size_t>& done);
  void schedule();

  Evaluator& evaluator_;
  const RunSettings& settings_;
  std::vector<bool> conditions_;
  std::vector<double> ticks_;                             // how many of each clock have passed
  std::vector<std::pair<std::size_t, double>> promised_;  // actions on constrained variables, and their values
  double next_time_ = 0;
  double least_wait_ = 0;
};

}  // namespace sensim
