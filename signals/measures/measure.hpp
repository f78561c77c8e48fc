// A measure takes numbers, a table and plots from waveforms, simulated or recorded. To add one, write a file in
// measures/, declare it in measures.hpp and list it in measure.cpp.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "signals/series.hpp"
#include "signals/waveform.hpp"

namespace sensim {

struct Trajectory;

/// Placeholders for the unit of the waveform under `of`, for a level and for a difference of levels. The two differ
/// where the unit has an offset, as degC has.
inline constexpr const char* like_of = "of";
inline constexpr const char* difference_like_of = "difference";
/// A placeholder for the unit of the waveform under `against`.
inline constexpr const char* like_against = "against";

/// The `fallback` of a key that may be left out, and is then absent from the input.
inline constexpr const char* optional_key = "none";

/// A parameter of a measure.
struct MeasureKey {
  enum class Kind : std::uint8_t {
    waveform,
    waveform_like_of,  ///< of the same dimension as `of`
    number,
    positive,
    fraction,  ///< above zero and below one
    count,     ///< a whole number above zero
    choice,    ///< one of `words`, passed as its index
  };

  std::string name;
  Kind kind;
  std::string description;
  /// For a number this is empty, a unit, or one of the three placeholders above. For a waveform it is a unit of the
  /// required dimension, or empty to allow any.
  std::string unit;
  std::string fallback;  ///< the default, as a user would write it; empty if the key is required
  std::vector<std::string> words;

  bool is_waveform() const { return kind == Kind::waveform || kind == Kind::waveform_like_of; }
};

/// A result, a column of a table, or an axis of a plot.
struct MeasureResult {
  std::string name;                ///< empty for a measure's only result
  std::string unit;                ///< for display; written as for a number in `MeasureKey`
  std::vector<std::string> words;  ///< the labels of a categorical result, whose value is an index into them
};

/// Everything is in SI. The waveforms are cut to the window of `after` and `before`, and have two samples or more.
struct MeasureInput {
  std::map<std::string, Waveform> waveforms;
  std::map<std::string, double> numbers;
  bool wants_details = false;  ///< without it, a measure need not make its table or its panels
  /// The continuous solution behind a waveform, for a measure that does not take even samples. The waveform is then
  /// only its outline. Either all waveforms have one, or none: a recording has none, nor have rows at an interval.
  std::map<std::string, const Trajectory*> trajectories;

  const Trajectory* trajectory(const std::string& key) const {
    return trajectories.contains(key) ? trajectories.at(key) : nullptr;
  }
};

struct MeasureColumn {
  MeasureResult heading;
  std::vector<double> values;
};

struct MeasurePanel {
  MeasureResult x;
  MeasureResult y;
  std::vector<Series> series;
};

/// The output of a measure, in SI. If it throws `NoReading`, the values are dropped and the rest is still shown.
struct Measured {
  std::vector<double> values;  ///< one for each result; NaN needs a warning that says why
  std::vector<std::string> warnings;
  std::vector<MeasureColumn> table;
  std::vector<MeasurePanel> panels;
};

/// Thrown when the waveforms do not allow a measurement. The message tells the user why.
class NoReading : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a measure needs of a simulation's continuous solution. The first three read `MeasureInput::trajectories`.
enum class MeasureSampling : std::uint8_t {
  levels,         ///< its mean, its variance, its extremes or its end
  crossings,      ///< these, and the times at which it passes a level
  integrals,      ///< integrals over its whole shape
  even,           ///< even samples, as many as resolve the wave
  physiological,  ///< even samples at the rate of a good patient monitor
};

struct MeasureType {
  std::string name;
  std::string description;
  std::vector<MeasureKey> keys;
  std::vector<MeasureResult> results;
  void (*compute)(const MeasureInput& input, Measured& measured);
  /// If true, the table holds time and a waveform, which a later measure of a diagram may use under this measure's
  /// name.
  bool gives_waveform = false;
  std::string waveform_unit = like_of;
  MeasureSampling sampling = MeasureSampling::even;
};

const std::vector<MeasureType>& measure_types();
/// Refuses an unknown name at `where`, and suggests a similar one.
const MeasureType& find_measure_type(const std::string& name, const Location& where);

/// Resolves the unit text of a key or a result, where the placeholders refer to the unit `of`.
Unit measure_unit(const std::string& text, const Unit& of);

/// Throws `NoReading` if a wave with at least one sample holds magnitudes above 1e100.
void require_measurable(const Waveform& wave);

/// Returns the part of a waveform between two times, in SI, with interpolated samples at both ends and without
/// missing ones. Throws `NoReading` if that part is empty, or is not measurable.
Waveform window_in_si(const Waveform& wave, double after, double before);

}  // namespace sensim
