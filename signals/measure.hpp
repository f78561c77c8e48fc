// Numbers taken from waveforms, simulated or recorded. A new measure is a file in measures/ and a line in
// measure.cpp.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "signals/waveform.hpp"

namespace sensim {

/// These stand for the unit of the waveform under `of`. They differ where that has an offset, as degC has.
inline constexpr const char* like_of = "of";
inline constexpr const char* difference_like_of = "difference";

struct MeasureKey {
  enum class Kind : std::uint8_t {
    waveform,
    waveform_like_of,  ///< of the same dimension as `of`
    number,
    positive,
    count,  ///< a whole number above zero
  };

  std::string name;
  Kind kind;
  std::string description;
  std::string unit;      ///< of a number: empty, a unit, or one of the two above
  std::string fallback;  ///< as a user would write it; empty where the key is required
};

struct MeasureResult {
  std::string name;  ///< empty where there is only one
  std::string unit;  ///< as in `MeasureKey`
};

/// Everything is in SI. The waveforms are cut to the window of `after` and `before`, and have two samples or more.
struct MeasureInput {
  std::map<std::string, Waveform> waveforms;
  std::map<std::string, double> numbers;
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
  std::vector<double> (*compute)(const MeasureInput& input);
};

const std::vector<MeasureType>& measure_types();
const MeasureType& find_measure_type(const std::string& name, const Location& where);

/// The unit that a key or a result names, for a waveform in the unit `of`.
Unit measure_unit(const std::string& text, const Unit& of);

/// The part of a waveform between two times, in SI, with samples put in at the ends.
Waveform window_in_si(const Waveform& wave, double after, double before);

}  // namespace sensim
