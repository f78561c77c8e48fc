// WFDB records: their segments, joined signal by signal.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "signals/formats/wfdb_signals.hpp"

namespace sensim::formats {
namespace {

namespace fs = std::filesystem;

struct Segment {
  const WfdbHeader* header;  ///< null for a gap
  std::size_t frames;
};

class Record {
 public:
  Record(const std::string& path, Reading& reading) : reading_(reading) {
    const WfdbHeader& top = header_at(path, reading.spec.where);
    rate = top.rate;
    if (top.segments.empty()) segments.push_back({&top, top.frames});
    for (const WfdbSegment& listed : top.segments) add_segment(listed);
    if (layout_ == nullptr) layout_ = &top;
    if (signals().empty()) refuse(top.where, "the record has no signals");
  }

  const std::vector<WfdbSignal>& signals() const { return layout_->signals; }

  /// The signal with this index in the record, as a segment stores it. Null where it has no samples.
  const WfdbSignal* find_in(const Segment& segment, std::size_t index) const {
    if (segment.header == nullptr) return nullptr;
    const WfdbSignal& wanted = signals()[index];
    const std::vector<WfdbSignal>& own = segment.header->signals;
    const auto named = [&](const WfdbSignal& signal) { return signal.label.name == wanted.label.name; };
    const bool is_in_place = !varies_ || (index < own.size() && named(own[index]));
    const auto found = is_in_place ? own.begin() + index : std::ranges::find_if(own, named);
    if (found == own.end() || found->format == 0) return nullptr;
    if (found->samples_per_frame != wanted.samples_per_frame || found->label.unit != wanted.label.unit) {
      refuse(found->where, "this signal has another rate or unit than in the first segment",
             "Read this segment by itself.");
    }
    if (!named(*found)) {
      reading_.warn(fmt::format("'{}' goes on as '{}' in '{}'", wanted.label.name, found->label.name, found->path));
    }
    return &*found;
  }

  double rate = 0;  ///< of frames
  std::vector<Segment> segments;

 private:
  // The files of all signals are inputs, though only some may be opened.
  const WfdbHeader& header_at(const std::string& path, const Location& asked_at) {
    if (const auto known = headers_.find(path); known != headers_.end()) return known->second;
    const WfdbHeader& header =
        headers_.emplace(path, read_wfdb_header(path, asked_at, reading_.context)).first->second;
    for (const WfdbSignal& signal : header.signals) {
      if (signal.format != 0 && signal.place_in_frame == 0) reading_.context.note_file_wanted(signal.path);
    }
    return header;
  }

  void add_segment(const WfdbSegment& listed) {
    if (listed.path.empty()) return segments.push_back({nullptr, listed.frames});
    const WfdbHeader& header = header_at(listed.path, listed.where);
    if (!header.segments.empty()) refuse(listed.where, "a segment cannot have segments of its own");
    if (header.rate != rate) refuse(header.where, "this segment has another rate than its record");
    if (header.frames != 0 && header.frames != listed.frames) {
      refuse(listed.where, fmt::format("the header of this segment gives it {} samples", header.frames));
    }
    if (layout_ == nullptr) {
      layout_ = &header;
      varies_ = listed.frames == 0;
    }
    if (!varies_ && header.signals.size() != signals().size()) {
      refuse(header.where, fmt::format("this segment has {}, but the first has {}",
                                       count_of(header.signals.size(), "signal"), signals().size()));
    }
    if (listed.frames > 0) segments.push_back({&header, listed.frames});
  }

  Reading& reading_;
  std::map<std::string, WfdbHeader> headers_;
  const WfdbHeader* layout_ = nullptr;  ///< the header that lists the signals
  bool varies_ = false;  ///< that one has no samples, and each segment has some of its signals, by name
};

// The values of each chosen signal. A file is read once for all that it holds.
std::vector<std::vector<double>> join_segments(const Record& record, const std::vector<std::size_t>& chosen,
                                               Reading& reading) {
  std::size_t frames = 0;
  for (const Segment& segment : record.segments) frames += segment.frames;
  for (const std::size_t index : chosen) reading.admit(frames * record.signals()[index].samples_per_frame);

  std::vector<std::vector<double>> values(chosen.size());
  for (const Segment& segment : record.segments) {
    std::map<std::string_view, std::vector<WfdbTarget>> files;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (const WfdbSignal* signal = record.find_in(segment, chosen[i])) {
        files[signal->path].push_back({signal, &values[i]});
      } else {
        values[i].resize(values[i].size() + segment.frames * record.signals()[chosen[i]].samples_per_frame, NAN);
      }
    }
    for (const auto& [path, targets] : files) {
      append_wfdb_signals(targets, segment.frames, segment.header->where, reading);
    }
  }
  return values;
}

std::string header_path(const std::string& path) {
  std::error_code ignored;
  if (ending_of(path) == ".hea") return path;
  return fs::exists(path, ignored) ? fs::path(path).replace_extension(".hea").string() : path + ".hea";
}

}  // namespace

bool has_wfdb_header(const std::string& path, Context& context) {
  std::error_code ignored;
  const std::string header = header_path(path);
  context.note_file_wanted(header);
  if (!fs::is_regular_file(header, ignored)) return false;
  if (!fs::exists(path, ignored)) return true;
  const std::string name = fs::path(path).filename().string();
  return std::ranges::any_of(wfdb_lines(header, {}, context), [&](const Location& line) {
    return line.text().substr(0, line.text().find_first_of(" \t")) == name;
  });
}

void read_wfdb(Reading& reading) {
  const Record record(header_path(reading.spec.file), reading);
  reading.decide(fmt::format("WFDB record of {} at {:.9g} frames a second, in the units of its header.",
                             count_of(record.segments.size(), "segment"), record.rate));
  std::vector<Label> labels(record.signals().size());
  std::ranges::transform(record.signals(), labels.begin(), &WfdbSignal::label);
  const std::vector<std::size_t> chosen = reading.chosen(labels);
  std::vector<std::vector<double>> values = join_segments(record, chosen, reading);
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const WfdbSignal& signal = record.signals()[chosen[i]];
    const double rate = record.rate * static_cast<double>(signal.samples_per_frame);
    if (rate != record.rate) {
      reading.decide(fmt::format("'{}' keeps its own rate of {:.9g} Hz.", signal.label.name, rate));
    }
    reading.add_at_rate(chosen[i], signal.label, rate, std::move(values[i]));
  }
}

}  // namespace sensim::formats
