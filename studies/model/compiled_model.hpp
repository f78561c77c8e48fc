// A diagram compiled with its set-up: ready to run any number of times, from any thread.
#pragma once

#include <deque>
#include <memory>

#include "solvers/simulation.hpp"
#include "studies/model/diagram_measure.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

/// Reads a diagram that uses the built-in library.
std::shared_ptr<const Definition> open_diagram(const std::string& path, Context& context);

/// The result of one run.
struct Outcome : Measurements {
  std::optional<Diagnostic> failure;  ///< why the solver failed; the readings are then NaN
  Statistics statistics;
  std::optional<double> stopped_at;
  std::vector<Series> lines;  ///< if they were wanted: each output against seconds, in its unit, with every peak
};

/// Says at which times the rows of a run are wanted, and receives them.
struct RowSink {
  std::optional<std::vector<double>> times;  ///< sorted; without them, every interval and the stop
  std::function<void(double time, std::span<const double> values)> take;  ///< in the outputs' units
  bool wants_details = false;  ///< whether to keep the measures' tables and plots
  bool wants_lines = false;    ///< whether to follow the solution between the rows for a plot
};

/// Arranges the tunables of several runs by tunable and then by lane. Spare lanes repeat the last run.
std::vector<double> interleaved(const std::vector<std::vector<double>>& tunables, int lanes);

class CompiledModel {
 public:
  /// `constants` are further expressions that the caller wants evaluated from the diagram's parameters. `adapt`
  /// changes the flat model before it is compiled; with it, there are no measures and no stop is needed. Throws
  /// `InputError` for a fault in the diagram or the set-up.
  CompiledModel(const std::shared_ptr<const Definition>& diagram, Setup setup, Constants constants = {},
                const std::function<void(FlatModel& model, double start)>& adapt = {});

  const System& system() const { return *system_; }
  const std::shared_ptr<const System>& shared_system() const { return system_; }
  /// The outputs that the user sees. The system may have further ones after them.
  std::span<const Output> outputs() const;
  const std::vector<Tunable>& tunables() const;
  /// The values with which the tunables were compiled, in SI.
  std::vector<double> tunable_values() const;
  /// The values of the outputs at the start, in SI.
  std::vector<double> start_values() const;
  const RunSettings& settings() const { return settings_; }
  /// The time between rows, in seconds.
  double interval() const { return interval_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }
  const std::deque<DiagramMeasure>& measures() const { return measures_; }
  /// The readings of all measures, with their names, units and limits but no values.
  std::vector<Reading> blank_readings() const;
  /// False if every measure is taken on the model itself, as `growth_rate` is, so that no simulation is needed.
  bool needs_run() const;
  /// Whether the tunables can take other values without compiling again.
  bool is_tunable() const;
  /// How many runs `run_together` takes: 1 where they cannot share their steps.
  int lanes() const { return lanes_; }

  /// Refuses a diagram that compiles but does not say when to stop.
  void require_span() const;
  /// Returns `time`, in seconds, or refuses it if it lies outside the run.
  double require_within(double time, const Location& where) const;

  /// Simulates and takes the measures, at `tunable_values()`. A failure of the solver is returned in the outcome.
  Outcome run(const RowSink& rows = {}) const;
  /// `tunables` are in SI.
  Outcome run(std::span<const double> tunables, const RowSink& rows = {}) const;
  /// Up to `lanes()` runs side by side. If one fails, all do.
  std::vector<Outcome> run_together(const std::vector<std::vector<double>>& tunables) const;

  /// For up to `lanes()` runs, a guide to how many steps each needs: its count in a rough run of the first quarter.
  /// All are `unbounded` if that fails.
  std::vector<double> estimated_steps(const std::vector<std::vector<double>>& tunables) const;
  /// Simulates without measures, and throws `RunError` on failure. `tunables` are `interleaved`.
  void simulate(std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log) const;

 private:
  struct Measured {
    std::vector<std::size_t> outputs;  ///< sorted
    std::vector<std::size_t> limits;   ///< for tracing them
    std::vector<double> edges;         ///< the ends of the windows
    double after = unbounded;          ///< the earliest of those
    double before = -unbounded;        ///< the latest
  };

  void find_what_is_measured();
  double samples_measured() const;
  void ask_simulation(const Definition& diagram, const Setup& setup, Constants& constants);
  void add_measures(const std::shared_ptr<const Definition>& diagram, Setup& setup, Constants& constants);
  void settle_span(const Setup& setup);
  std::vector<Outcome> simulate_lanes(std::span<const double> tunables, int lanes, int used,
                                      const RowSink& rows) const;

  std::shared_ptr<const System> system_;
  RunSettings settings_;
  double interval_ = 0;
  Location stop_where_;
  bool has_start_ = false;
  bool has_stop_ = false;
  bool has_interval_ = false;  // if it is stated, measures read the rows rather than the solution
  std::deque<DiagramMeasure> measures_;
  Measured measured_;
  int lanes_ = 1;
  std::size_t shown_outputs_ = 0;
  std::size_t wave_count_ = 0;  // the outputs, then the waves that measures give
  std::vector<Diagnostic> warnings_;
};

}  // namespace sensim
