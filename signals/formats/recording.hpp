// Instrument files, read as they were saved.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.hpp"
#include "core/base/keys.hpp"
#include "core/base/units.hpp"
#include "signals/waveform.hpp"

namespace sensim {

enum class DateOrder { day_first, month_first };

/// `FILE[:CHANNEL][,KEY=VALUE...]`. What is empty is left to the file.
struct RecordingSpec {
  std::string file;
  std::string channel;  ///< a name, or in digits a column from 1
  std::string name;
  std::optional<Unit> unit;  ///< of `scale*raw + offset`
  std::string time;          ///< the time column, named as `channel` is
  std::optional<Unit> time_unit;
  std::optional<double> rate;  ///< in Hz
  double scale = 1;
  double offset = 0;
  std::optional<double> from;  ///< in seconds on the recording's own time axis, as is `to`
  std::optional<double> to;
  bool hold = false;  ///< for whoever interpolates; it changes nothing that is read
  std::optional<char> decimal;
  std::optional<DateOrder> dates;
  std::string sheet;
  std::optional<std::size_t> block;  ///< from 1
  Location where;
};

RecordingSpec parse_recording_spec(const Location& text);

/// The keys that may follow a file's name, and that the block `recording` has.
Keys recording_keys();

/// Sets one key from the text of its value. Refuses an unknown key at `key`, and a bad value at `value`.
void set_recording_key(RecordingSpec& spec, const Location& key, const Location& value);

struct Recording {
  std::vector<Waveform> channels;      ///< each has its own times
  std::vector<std::size_t> columns;    ///< for each channel, the number that selects it
  std::vector<std::string> decisions;  ///< how the file was read
  std::vector<std::string> warnings;   ///< what may be wrong, each starting with the file's name
};

/// Every numeric channel, or the one that `spec` names. Missing samples are NaN.
Recording read_recording(const RecordingSpec& spec, Context& context);

/// The channel that `spec` names, or the only one. It has at least one sample, and no NaN: missing samples are
/// left out, with a warning.
Waveform read_waveform(const RecordingSpec& spec, Context& context, std::vector<std::string>& warnings);

}  // namespace sensim
