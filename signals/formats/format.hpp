// The reader of each recording format, and the state and helpers that the readers share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "signals/formats/labels.hpp"
#include "signals/formats/recording.hpp"

namespace sensim::formats {

/// Limits on what is read from one file, over all its channels.
inline constexpr std::size_t most_samples = 500'000'000;
inline constexpr std::size_t most_columns = 10'000;

/// The state of reading one file: what was asked for, and what has been found so far.
struct Reading {
  const RecordingSpec& spec;
  Context& context;
  Recording recording;
  std::size_t admitted = 0;

  /// Records, for the user, a decision about how the file is read.
  void decide(std::string text);
  void warn(const std::string& text);
  [[noreturn]] void refuse(std::string message, std::string advice = {}) const;
  /// Counts samples that are about to be held, and refuses those past the limit.
  void admit(std::size_t samples) {
    if (samples > most_samples - admitted) refuse_samples();
    admitted += samples;
  }
  [[noreturn]] void refuse_samples() const;
  void limit_columns(std::size_t count) const;

  /// Returns the index of the column that `wanted` names or numbers. Refuses an unknown one.
  std::size_t find(std::string_view wanted, const std::vector<Label>& labels) const;
  /// Returns the index of the channel that the spec names, or every index if it names none.
  std::vector<std::size_t> chosen(const std::vector<Label>& labels) const;
  void add(std::size_t index, const Label& label, std::vector<double> times, std::vector<double> values);
  /// Adds a channel whose rate the file states.
  void add_at_rate(std::size_t index, const Label& label, double rate, std::vector<double> values);
};

/// Counts the pauses between the parts of a recording, for one warning. Times are in seconds.
struct Pauses {
  std::size_t count = 0;
  double longest = 0;
  double longest_start = 0;

  void add(double start, double end);
  void report(Reading& reading) const;
};

/// The name of a column, or `column3` where it has none.
std::string name_of(const Label& label, std::size_t index);

std::vector<double> even_times(std::size_t count, double rate, double start = 0);

// Each reader adds the chosen channels to `reading`, with times in seconds and values as the file has them. It
// refuses a file that it cannot read.
void read_edf(Reading& reading);
void read_matlab(Reading& reading);
void read_text(Reading& reading);
void read_wfdb(Reading& reading);
void read_xlsx(Reading& reading);

/// True where `path` is a WFDB record named without `.hea`, or the signal file of the header beside it.
bool has_wfdb_header(const std::string& path, Context& context);

}  // namespace sensim::formats
