// Runs a compiled system: from its start to its stop in one call, or from one time to the next.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/base/diagnostic.hpp"
#include "core/base/interruption.hpp"

namespace sensim {

class Evaluator;
struct System;

enum class Method : std::uint8_t { automatic, explicit_pair, cvode, ida, radau, sdirk };

/// As users write them, in the order of `Method`.
inline constexpr std::array method_names{"auto", "explicit", "cvode", "ida", "radau", "sdirk"};

/// Times are in seconds.
struct RunSettings {
  double start = 0;
  double stop = 0;
  double rtol = 1e-6;
  double max_step = 0;  ///< 0 for a fiftieth of the run
  Method method = Method::automatic;
  bool steady_start = false;  ///< start from the steady state instead of the stated values
  /// If above zero, the model is first run until a cycle of this length repeats. The rows are those that follow,
  /// with their times set back by the whole periods that have passed.
  double period = 0;
  Interruption interruption;

  double longest_step() const { return max_step > 0 ? max_step : (stop - start) / 50; }
  /// The resolution of time: times closer than this to `time` are the same instant.
  double instant(double time) const;
};

struct Statistics {
  std::size_t steps = 0;
  std::array<std::size_t, method_names.size()> steps_by_method{};  ///< in the order of `Method`
  std::size_t evaluations = 0;
  std::size_t events = 0;
  std::size_t cycles = 0;  ///< the periods that were run to reach the periodic steady state
  std::size_t method_changes = 0;
  std::size_t state_changes = 0;  ///< how often other variables were chosen as states
  /// If the caller fills this with a zero for each lane, the run estimates how many steps each would need alone.
  std::vector<double> own_steps;

  void count_steps(Method method, std::size_t count) {
    steps += count;
    steps_by_method[static_cast<std::size_t>(method)] += count;
  }
  /// The steps of the implicit methods.
  std::size_t stiff_steps() const {
    return steps - steps_by_method[static_cast<std::size_t>(Method::explicit_pair)];
  }
};

/// Filled in as a run goes, so that it is there after a failure too.
struct RunLog {
  Statistics statistics;
  std::vector<std::vector<Diagnostic>> warnings;  ///< by lane
  std::optional<double> stopped_at;               ///< the time at which an event stopped the run
};

/// The solution along the step that has just been taken, for a caller that wants more of it than rows. Times are
/// those of the rows. The caller may run programs on the evaluator, which changes nothing in the run.
class StepSolution {
 public:
  enum class Kind : std::uint8_t {
    step,
    step_to_event,  ///< its end is the instant before an event
    instant,        ///< it has no length: the evaluator holds the values at the start, or after an event
  };

  explicit StepSolution(Evaluator& its_evaluator) : evaluator(its_evaluator) {}
  virtual ~StepSolution() = default;

  /// Puts the solution at these times within the step in the evaluator. There are as many as in `from`.
  virtual void move_to(std::span<const double> times) = 0;
  virtual void move_to_end() { move_to(to); }

  Evaluator& evaluator;
  Kind kind = Kind::step;
  /// The ends of the step: one time for all lanes, or one for each. A lane that has not moved has no values.
  std::span<const double> from;
  std::span<const double> to;
  double resolution = 0;  ///< of time, as `RunSettings::instant` gives it
};

using StepFollower = std::function<void(StepSolution& step)>;

/// Says when the outputs are wanted, and receives them. Times are in seconds, and must not decrease.
struct Rows {
  /// The time of the first row that is not yet written, or infinity.
  std::function<double()> next_time;
  /// Takes the outputs in SI, each with all its lanes. An event that stops the run adds a row of its own.
  std::function<void(double time, std::span<const double> values)> write;
  /// If set, this is given each step and each instant in order, except while a periodic steady state is sought.
  StepFollower follow;
};

/// A run in progress. Each function throws `RunError` if the solver fails, and the run cannot go on after that.
class Simulator {
 public:
  /// Finds the start values and deals with the events at the start. `tunables` has a number for each tunable and
  /// lane; `lanes` is 1, or `lane_count` if the system suits lanes. Throws `InputError` if the start values
  /// conflict. The rows and the log must outlive the simulator.
  Simulator(const std::shared_ptr<const System>& system, const RunSettings& settings,
            std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log);
  ~Simulator();

  /// Steps to exactly this time, which must not lie after the stop, and deals with the events there. It ends
  /// earlier if an event stops the run, and does nothing from then on.
  void advance_to(double time);

  // The rest is for one lane, and all values are in SI.

  double time() const;
  /// Its states may differ from those of the system that was given, if they have been chosen again.
  const System& system() const;
  std::span<const double> outputs();
  /// The variables that carry the run from one instant to the next: the states, and those that events assign.
  std::vector<int> stored_variables() const;
  double stored_value(int variable) const;

  /// Changes the tunables and some stored variables at the present time, as one event would. If the tunables fail
  /// a check of the model, it throws `InputError` and nothing has changed. No clock and no fixed delay may depend
  /// on them.
  void set(std::span<const double> tunables, const std::vector<std::pair<int, double>>& stored);

 private:
  class Run;
  std::unique_ptr<Run> run_;
};

/// Runs from the start to the stop. The arguments and the exceptions are those of `Simulator`.
void simulate(const std::shared_ptr<const System>& system, const RunSettings& settings,
              std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log);

}  // namespace sensim
