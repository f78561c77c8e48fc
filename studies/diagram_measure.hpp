// A measure as a diagram states it: on its outputs, over a window, with limits.
#pragma once

#include <limits>
#include <optional>

#include "signals/measure.hpp"
#include "studies/constants.hpp"

namespace sensim {

/// One result of a measure.
struct Reading {
  std::string name;
  Unit unit;
  std::optional<double> min;  ///< in SI, as are `max` and `value`
  std::optional<double> max;
  double value = std::numeric_limits<double>::quiet_NaN();

  /// Nothing where there are no limits.
  std::optional<bool> passes() const;
};

class DiagramMeasure {
 public:
  /// Must stay where it is until the constants are handed out.
  DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants);

  /// Finds its waveforms among the outputs. Call before the constants are handed out.
  void bind(const std::vector<Output>& outputs);

  const std::vector<Reading>& blank_readings() const { return readings_; }
  const std::map<std::string, std::size_t>& outputs() const { return outputs_; }
  double after() const { return after_; }

  /// `waves` has a waveform for each output. Where there is no reading the values are NaN, and a warning says why.
  std::vector<Reading> take(const std::vector<Waveform>& waves, std::vector<Diagnostic>& warnings) const;

 private:
  void ask_number(const MeasureKey& key, const Yaml& node, Constants& constants);
  void ask_limits(const char* key, std::optional<double> Reading::*limit, Constants& constants);

  Yaml name_;
  Yaml node_;
  const MeasureType& type_;
  Unit of_unit_;
  std::map<std::string, std::size_t> outputs_;
  std::map<std::string, double> numbers_;
  double after_ = -far_away;
  double before_ = far_away;
  std::vector<Reading> readings_;
};

}  // namespace sensim
