// Reads recordings from the files that instruments save. docs/recordings.md gives the formats and the keys.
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

/// A parsed `FILE[:CHANNEL][,KEY=VALUE...]`. Fields that are empty are determined from the file.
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
  bool hold = false;  ///< asks for a zero-order hold between samples; it does not affect reading
  std::optional<char> decimal;
  std::optional<DateOrder> dates;
  std::string sheet;
  std::optional<std::size_t> block;  ///< from 1
  Location where;
};

/// Refuses an unknown key or a bad value.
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

/// Reads every numeric channel, or the one that `spec` names. Missing samples are NaN. Refuses a file that is
/// unreadable, ambiguous or over a limit.
Recording read_recording(const RecordingSpec& spec, Context& context);

/// Reads the channel that `spec` names, or the only one. The result has at least one sample and no NaN: missing
/// samples are left out, with a warning.
Waveform read_waveform(const RecordingSpec& spec, Context& context, std::vector<std::string>& warnings);

}  // namespace sensim
