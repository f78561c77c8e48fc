// What the tests of recordings share.
#pragma once

#include <cmath>

#include "signals/formats/recording.hpp"
#include "testing.hpp"

namespace sensim::testing {

using Numbers = std::vector<double>;

/// Of 16 bits each, with the low byte first.
inline std::string words(std::initializer_list<int> samples) {
  std::string bytes;
  for (const int sample : samples) bytes += {static_cast<char>(sample & 0xFF), static_cast<char>(sample >> 8)};
  return bytes;
}

inline RecordingSpec spec_of(const std::string& text) {
  return parse_recording_spec(argument_location("RECORDING", text));
}

inline Recording read(const std::string& text) {
  Context context;
  return read_recording(spec_of(text), context);
}

inline Waveform read_one(const std::string& text, std::vector<std::string>& warnings) {
  Context context;
  return read_waveform(spec_of(text), context, warnings);
}

inline std::string refusal(const std::string& text) {
  return message_of<InputError>([&] { read(text); });
}

inline std::string joined(const std::vector<std::string>& texts) {
  std::string all;
  for (const std::string& text : texts) all += text + "\n";
  return all;
}

inline void check_numbers(const Numbers& found, const Numbers& expected) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    INFO("sample " << i);
    if (std::isnan(expected[i])) {
      CHECK(std::isnan(found[i]));
    } else {
      CHECK(found[i] == Approx(expected[i]).epsilon(1e-12).margin(1e-15));
    }
  }
}

/// `heading` is `NAME [UNIT]`, with nothing between the brackets for no unit.
inline void check_channel(const Waveform& channel, const std::string& heading, const Numbers& times,
                          const Numbers& values) {
  CHECK(channel.name + " [" + channel.unit.text + "]" == heading);
  check_numbers(channel.times, times);
  check_numbers(channel.values, values);
}

}  // namespace sensim::testing
