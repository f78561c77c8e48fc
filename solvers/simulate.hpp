// Runs a compiled system from its start to its stop.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/diagnostic.hpp"

namespace sensim {

struct System;

enum class Method : std::uint8_t { automatic, explicit_pair, cvode, ida };

struct RunSettings {
  double start = 0;
  double stop = 0;
  double rtol = 1e-6;
  double max_step = 0;  ///< 0 for a fiftieth of the run
  Method method = Method::automatic;
  bool steady_start = false;
  /// If above zero, the model is first run until a cycle of this length repeats. The rows are those that follow,
  /// with their times set back by the whole periods that have passed.
  double period = 0;

  double longest_step() const { return max_step > 0 ? max_step : (stop - start) / 50; }
  /// Times closer than this to `time` are the same instant.
  double instant(double time) const;
};

struct Statistics {
  std::size_t steps = 0;
  std::size_t stiff_steps = 0;  ///< those of them taken by CVODE or IDA
  std::size_t evaluations = 0;
  std::size_t events = 0;
  std::size_t cycles = 0;  ///< that were run until one repeated
  std::size_t method_changes = 0;
  std::size_t state_changes = 0;  ///< how often other variables were chosen as states
  /// If given a zero for each lane: about how many steps each would have needed alone.
  std::vector<double> own_steps;
};

/// Filled in as a run goes, so that it is there after a failure too.
struct RunLog {
  Statistics statistics;
  std::vector<std::vector<Diagnostic>> warnings;  ///< by lane
  std::optional<double> stopped_at;               ///< by an event
};

struct Rows {
  /// The time of the first row that is not yet written, or infinity.
  std::function<double()> next_time;
  /// Takes the outputs in SI, each with all its lanes. An event that stops the run adds a row of its own.
  std::function<void(double time, std::span<const double> values)> write;
};

/// `tunables` has a number for each tunable and lane; `lanes` is 1, or `lane_count` if the system suits lanes.
/// Throws `RunError` if the solver fails, and `InputError` if the start values conflict.
void simulate(const std::shared_ptr<const System>& system, const RunSettings& settings,
              std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log);

}  // namespace sensim
