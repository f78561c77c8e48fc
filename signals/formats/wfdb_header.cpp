#include "signals/formats/wfdb_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <set>

#include "core/base/text_file.hpp"
#include "signals/formats/binary_file.hpp"
#include "signals/formats/format.hpp"

namespace sensim::formats {
namespace {

constexpr std::size_t most_segments = 100'000;
constexpr std::size_t most_samples_per_frame = 100'000;

// The fields of one line, from left to right. Those at its end may be absent.
class Fields {
 public:
  explicit Fields(Location line) : line_(std::move(line)), rest_(line_.text()) {}

  /// Moves to the next field, if there is one.
  bool next() {
    if (!rest_.empty() && rest_.front() != ' ' && rest_.front() != '\t' && rest_.size() < line_.length) {
      fail("a space");
    }
    rest_ = trim(rest_);
    return !rest_.empty();
  }

  bool take(char mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string word(std::string_view ends = " \t") {
    const std::string_view text = rest_.substr(0, rest_.find_first_of(ends));
    rest_.remove_prefix(text.size());
    return std::string(text);
  }

  template <class Number>
  Number number(std::string_view what) {
    Number value{};
    take('+');
    const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (fault != std::errc{} || !std::isfinite(static_cast<double>(value))) fail(what);
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  std::size_t count(std::string_view what, std::size_t most) {
    const Location where = here();
    const auto value = number<std::size_t>(what);
    if (value > most) refuse(where, fmt::format("{} is above the limit of {}", what, most));
    return value;
  }

  /// Reads a file name. An untrusted header must not be able to expose any file on this computer as a recording.
  std::string path() {
    const Location where = here();
    const std::filesystem::path name = word();
    if (name.is_absolute() || std::find(name.begin(), name.end(), "..") != name.end()) {
      refuse(where, "a WFDB header may name only files in its own folder or below it",
             "Put the file, or a link to it, beside the header.");
    }
    return std::filesystem::path(line_.file->name).replace_filename(name);
  }

  Location here() const { return line_.part(rest_.data() - line_.text().data(), 1); }

 private:
  [[noreturn]] void fail(std::string_view what) const {
    refuse(here(), fmt::format("a WFDB header has {} here", what));
  }

  Location line_;
  std::string_view rest_;
};

WfdbSignal parse_signal(const Location& line, bool states_length) {
  Fields fields(line);
  WfdbSignal signal{line, fields.path()};
  fields.next();
  signal.format = fields.number<int>("the format");
  if (fields.take('x')) {
    signal.samples_per_frame =
        std::max<std::size_t>(fields.count("the samples per frame", most_samples_per_frame), 1);
  }
  if (fields.take(':')) signal.skew = fields.count("the skew", most_samples);
  if (fields.take('+')) signal.byte_offset = fields.number<std::size_t>("the byte offset");

  std::optional<double> baseline;
  signal.label.unit = "mV";
  if (fields.next()) {
    signal.gain = fields.number<double>("the gain");
    if (fields.take('(')) baseline = fields.number<double>("the baseline");
    fields.take(')');
    if (fields.take('/')) signal.label.unit = printable(fields.word());
  }
  if (fields.next()) fields.number<int>("the resolution");
  const int zero = fields.next() ? fields.number<int>("the converter's zero") : 0;
  signal.baseline = baseline.value_or(zero);
  signal.initial_value = fields.next() ? fields.number<int>("the first value") : zero;
  const auto checksum = static_cast<std::uint16_t>(fields.next() ? fields.number<long>("the checksum") : 0);
  // Writers that compute no checksum put zero.
  if (checksum != 0 && states_length) signal.checksum = checksum;
  if (fields.next()) fields.number<long>("the block size");
  if (fields.next()) signal.label.name = printable(fields.word(""));
  return signal;
}

WfdbSegment parse_segment(const Location& line) {
  Fields fields(line);
  WfdbSegment segment{line, fields.path() + ".hea"};
  if (segment.path.ends_with("~.hea")) segment.path.clear();
  fields.next();
  segment.frames = fields.count("the length of the segment", most_samples);
  return segment;
}

// The signals of a file follow one another, in its frames as in the header.
void place_in_frames(std::vector<WfdbSignal>& signals) {
  std::set<std::string_view> placed;
  for (auto begin = signals.begin(); begin != signals.end();) {
    if (!placed.insert(begin->path).second && begin->format != 0) {
      refuse(begin->where, "the signals of one file must follow one another");
    }
    const auto end = std::find_if(begin, signals.end(), [&](const auto& each) { return each.path != begin->path; });
    std::size_t frame_size = 0;
    for (auto signal = begin; signal != end; ++signal) {
      if (signal->format != begin->format ||
          (signal->byte_offset != 0 && signal->byte_offset != begin->byte_offset)) {
        refuse(signal->where, "the signals of one file must have one format and one byte offset");
      }
      signal->byte_offset = begin->byte_offset;
      signal->place_in_frame = frame_size;
      frame_size += signal->samples_per_frame;
    }
    for (; begin != end; ++begin) begin->frame_size = frame_size;
  }
}

void check_length(const WfdbHeader& header) {
  std::size_t sum = 0;
  for (const WfdbSegment& segment : header.segments) sum += segment.frames;
  if (header.segments.empty() || header.frames == 0 || header.frames == sum) return;
  refuse(header.where, fmt::format("the header promises {} samples, but its segments have {}", header.frames, sum));
}

}  // namespace

std::vector<Location> wfdb_lines(const std::string& path, const Location& asked_at, Context& context) {
  refuse_stream(path, asked_at);
  const std::shared_ptr<const SourceFile> file = read_source(path, asked_at, context);
  std::vector<Location> lines;
  const std::string_view text = file->text;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find('\n', begin), text.size());
    const std::string_view line = trim(text.substr(begin, end - begin));
    if (!line.empty() && line.front() != '#') {
      lines.push_back({file, static_cast<std::size_t>(line.data() - text.data()), line.size()});
    }
    begin = end + 1;
  }
  return lines;
}

WfdbHeader read_wfdb_header(const std::string& path, const Location& asked_at, Context& context) {
  const std::vector<Location> lines = wfdb_lines(path, asked_at, context);
  if (lines.empty()) refuse(file_location(path), "the WFDB header is empty");
  WfdbHeader header{lines.front()};
  Fields fields(lines.front());
  fields.word(" \t/");
  const std::size_t segments = fields.take('/') ? fields.count("the number of segments", most_segments) : 0;
  fields.next();
  const std::size_t signals = fields.count("the number of signals", most_columns);
  if (fields.next()) {
    const Location where = fields.here();
    header.rate = fields.number<double>("the sampling frequency");
    if (header.rate < 1e-12 || header.rate > 1e15) refuse(where, "this is no sampling frequency");
    if (fields.take('/')) fields.word();
  }
  if (fields.next()) header.frames = fields.count("the number of samples", most_samples);

  const std::size_t promised = segments > 0 ? segments : signals;
  if (promised >= lines.size()) {
    refuse(header.where, fmt::format("the header promises {} but describes {}",
                                     count_of(promised, segments > 0 ? "segment" : "signal"), lines.size() - 1));
  }
  for (std::size_t i = 1; i <= promised; ++i) {
    if (segments > 0) {
      header.segments.push_back(parse_segment(lines[i]));
    } else {
      header.signals.push_back(parse_signal(lines[i], header.frames > 0));
    }
  }
  place_in_frames(header.signals);
  check_length(header);
  return header;
}

}  // namespace sensim::formats
