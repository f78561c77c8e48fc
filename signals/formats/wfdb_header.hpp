// The `.hea` file of a WFDB record, after PhysioNet's header(5).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.hpp"
#include "signals/formats/labels.hpp"

namespace sensim::formats {

struct WfdbSignal {
  Location where;
  std::string file;
  int format = 0;
  std::size_t samples_per_frame = 1;
  std::size_t skew = 0;  ///< frames by which the signal lags in its file
  std::size_t byte_offset = 0;
  double gain = 0;  ///< counts per unit; zero if it is not calibrated
  double baseline = 0;
  std::optional<std::uint16_t> checksum;
  Label label;
};

struct WfdbSegment {
  Location where;
  std::string name;  ///< `~` for a gap
  std::size_t frames = 0;
};

/// A record has signals or segments, which are records themselves.
struct WfdbHeader {
  Location where;
  double rate = 250;       ///< of frames
  std::size_t frames = 0;  ///< zero if it is not stated
  std::vector<WfdbSignal> signals;
  std::vector<WfdbSegment> segments;
};

WfdbHeader read_wfdb_header(const std::string& path, const Location& asked_at);

}  // namespace sensim::formats
