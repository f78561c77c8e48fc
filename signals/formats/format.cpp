#include "signals/formats/format.hpp"

namespace sensim::formats {

void Reading::add(Waveform channel, std::size_t index) {
  recording.channels.push_back(std::move(channel));
  recording.columns.push_back(index + 1);
}

void Reading::refuse(std::string message, std::string advice) const {
  sensim::refuse(file_location(spec.file), std::move(message), std::move(advice));
}

}  // namespace sensim::formats
