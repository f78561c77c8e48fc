// A measure as a diagram states it: on named waves, over a window, with limits.
#pragma once

#include <optional>
#include <unordered_map>

#include "core/base/reading.hpp"
#include "signals/measures/measure.hpp"
#include "signals/plot.hpp"
#include "studies/model/constants.hpp"

namespace sensim {

class RowCheck;
class TracedWaves;

/// The limits of a reading, as lines over this range of a plot.
std::vector<Series> limit_lines(const Reading& reading, double from, double to);

/// The table and the plot of a measure, in the units in which they are shown.
struct MeasureDetails {
  std::string name;
  ResultTable table;
  Plot plot;
};

/// The results of a run's measures.
struct Measurements {
  std::vector<Reading> readings;
  std::vector<Diagnostic> warnings;
  std::vector<MeasureDetails> details;  ///< of each measure, if they were wanted
};

/// A measure of the model itself rather than of its waves, from the tunables in SI. It may throw `NoReading`.
using ModelMeasure = std::function<double(std::span<const double> tunables)>;

/// The index of the first wave of each name.
using WavePlaces = std::unordered_map<std::string, std::size_t>;
WavePlaces places_of(const std::vector<Waveform>& waves);

/// What a simulation offers a measure beyond the samples of its waves.
struct RunEvidence {
  std::span<const double> edges;        ///< the times of samples that serve only as the ends of a window
  std::size_t outputs = 0;              ///< the waves before this index are the simulation's own
  const TracedWaves* traced = nullptr;  ///< if set, it replaces the samples of those waves
  const RowCheck* check = nullptr;      ///< if set, it says whether their samples represent them
  int lane = 0;
};

class DiagramMeasure {
 public:
  /// Reads the measure's keys, and refuses those that are wrong. `constants` keeps pointers into this object, so it
  /// must not move before `Constants::hand_out`.
  DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants);
  DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants, const MeasureType& type,
                 ModelMeasure of_model);

  /// The names of the waves that it reads, as its keys give them.
  std::vector<Yaml> wave_names() const;

  /// Finds its waves among `waves`, which need only their names and units, and appends the one that it produces, if
  /// any. Refuses a missing wave or a wrong unit. Call it before `Constants::hand_out`. `places` is kept up to
  /// date.
  void bind(std::vector<Waveform>& waves, WavePlaces& places);

  const std::string& name() const { return name_.text; }
  const std::vector<Reading>& blank_readings() const { return readings_; }
  /// The index of each key's wave.
  const std::map<std::string, std::size_t>& waves() const { return waves_; }
  /// The start and the end of its window, in seconds.
  double after() const { return after_; }
  double before() const { return before_; }

  /// Computes the measure and appends it to `into`. `waves` are those that it was bound to, now with their samples.
  /// Where there is no reading the values are NaN, and a warning says why.
  void take(std::vector<Waveform>& waves, std::span<const double> tunables, bool wants_details, Measurements& into,
            const RunEvidence& run = {}) const;

 private:
  void ask_number(const MeasureKey& key, const Yaml& node, Constants& constants);
  void ask_limits(const char* key, std::optional<double> Reading::*limit, Constants& constants);
  void choose_units();
  Unit shown_unit(const std::string& text) const;
  MeasureDetails details_of(Measured measured) const;
  std::string fault_of_rows(const MeasureInput& input, const Measured& measured, const RunEvidence& run) const;
  std::string disagreement(const MeasureInput& finer, const Measured& measured) const;

  Yaml name_;
  Yaml node_;
  const MeasureType& type_;
  ModelMeasure of_model_;
  Unit of_unit_;
  Unit against_unit_;
  std::optional<Unit> stated_unit_;
  std::map<std::string, std::size_t> waves_;
  std::map<std::string, Unit> wave_units_;  // by key
  std::size_t own_wave_ = 0;
  std::map<std::string, double> numbers_;
  double after_ = -unbounded;
  double before_ = unbounded;
  std::vector<Reading> readings_;
};

}  // namespace sensim
