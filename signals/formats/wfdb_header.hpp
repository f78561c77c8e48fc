// The `.hea` file of a WFDB record, after PhysioNet's header(5).
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.hpp"
#include "core/base/diagnostic.hpp"
#include "signals/formats/labels.hpp"

namespace sensim::formats {

struct WfdbSignal {
  Location where;
  std::string path;
  int format = 0;
  std::size_t samples_per_frame = 1;
  std::size_t place_in_frame = 0;  ///< the samples of other signals before its own
  std::size_t frame_size = 0;      ///< the samples of all signals in its file
  std::size_t skew = 0;            ///< frames by which the signal lags in its file
  std::size_t byte_offset = 0;
  double gain = 0;  ///< counts per unit; zero if it is not calibrated
  double baseline = 0;
  int initial_value = 0;
  std::optional<std::uint16_t> checksum;
  Label label;
};

struct WfdbSegment {
  Location where;
  std::string path;  ///< of its header; empty for a gap
  std::size_t frames = 0;
};

/// A record has signals or segments, which are records themselves.
struct WfdbHeader {
  Location where;
  double rate = 250;       ///< frames a second
  std::size_t frames = 0;  ///< zero if it is not stated
  std::vector<WfdbSignal> signals;
  std::vector<WfdbSegment> segments;
};

/// Returns the lines of a header that are neither blank nor comments.
std::vector<Location> wfdb_lines(const std::string& path, const Location& asked_at, Context& context);

/// Refuses a malformed header, and one that names a file outside its own folder.
WfdbHeader read_wfdb_header(const std::string& path, const Location& asked_at, Context& context);

}  // namespace sensim::formats
