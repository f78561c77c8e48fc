// What a format of recordings provides, and what all of them share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "signals/recording.hpp"

namespace sensim::formats {

/// One reading of one file: what was asked, and what has been found.
struct Reading {
  const RecordingSpec& spec;
  Recording recording;

  void decide(std::string text) { recording.decisions.push_back(std::move(text)); }
  void warn(const std::string& text) { recording.warnings.push_back(spec.file + ": " + text); }
  void add(Waveform channel, std::size_t index);
  [[noreturn]] void refuse(std::string message, std::string advice = {}) const;
};

// Each adds the channel that the spec names, or all of them, with times in seconds and values as the file has them.
void read_text(Reading& reading);

}  // namespace sensim::formats
