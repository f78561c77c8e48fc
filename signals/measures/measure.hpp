// Numbers, tables and plots taken from waveforms, simulated or recorded. A new measure is a file in measures/ and a
// line in measure.cpp.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "signals/series.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// These stand for the unit of the waveform under `of`. They differ where that has an offset, as degC has.
inline constexpr const char* like_of = "of";
inline constexpr const char* difference_like_of = "difference";
/// The unit of the waveform under `against`.
inline constexpr const char* like_against = "against";

/// As the `fallback` of a key that may be left out. It is then absent from the input.
inline constexpr const char* optional_key = "none";

struct MeasureKey {
  enum class Kind : std::uint8_t {
    waveform,
    waveform_like_of,  ///< of the same dimension as `of`
    number,
    positive,
    fraction,  ///< above zero and below one
    count,     ///< a whole number above zero
    choice,    ///< one of `words`; its number is its place among them
  };

  std::string name;
  Kind kind;
  std::string description;
  /// Of a number: empty, a unit, or one of the three above. Of a waveform: a unit of the dimension that it must
  /// have, or empty for any.
  std::string unit;
  std::string fallback;  ///< as a user would write it; empty where the key is required
  std::vector<std::string> words;

  bool is_waveform() const { return kind == Kind::waveform || kind == Kind::waveform_like_of; }
};

/// A result, a column of a table, or an axis of a plot.
struct MeasureResult {
  std::string name;                ///< empty for a measure's only result
  std::string unit;                ///< to show it in; as for a number in `MeasureKey`
  std::vector<std::string> words;  ///< of a class, whose value is its place among them
};

/// Everything is in SI. The waveforms are cut to the window of `after` and `before`, and have two samples or more.
struct MeasureInput {
  std::map<std::string, Waveform> waveforms;
  std::map<std::string, double> numbers;
  bool wants_details = false;  ///< without it, a measure need not make its table or its panels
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

/// Everything is in SI. After `NoReading` the values are dropped, and the rest is still shown.
struct Measured {
  std::vector<double> values;  ///< one for each result; NaN needs a warning that says why
  std::vector<std::string> warnings;
  std::vector<MeasureColumn> table;
  std::vector<MeasurePanel> panels;
};

/// The waveforms do not allow the measure. The message says why.
class NoReading : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct MeasureType {
  std::string name;
  std::string description;
  std::vector<MeasureKey> keys;
  std::vector<MeasureResult> results;
  void (*compute)(const MeasureInput& input, Measured& measured);
  /// Its table is time and a wave, which a later measure of a diagram may take by this one's name.
  bool gives_waveform = false;
  std::string waveform_unit = like_of;
};

const std::vector<MeasureType>& measure_types();
const MeasureType& find_measure_type(const std::string& name, const Location& where);

/// The unit that a key or a result names, for a waveform in the unit `of`.
Unit measure_unit(const std::string& text, const Unit& of);

/// The part of a waveform between two times, in SI, with samples put in at the ends and missing ones left out.
/// Throws `NoReading` if there is no such part, or its numbers are too large to work with.
Waveform window_in_si(const Waveform& wave, double after, double before);

}  // namespace sensim
