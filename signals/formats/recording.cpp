#include "signals/formats/recording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <utility>

#include "signals/formats/cached_waveform.hpp"
#include "signals/formats/format.hpp"
#include "signals/formats/gaps.hpp"

namespace sensim {
namespace {

using formats::Reading;

struct Format {
  std::string_view endings;
  void (*read)(Reading& reading);
  std::string_view keys;  ///< those that it takes besides the keys of every format
};

constexpr Format text_format{"", formats::read_text, "time time_unit decimal dates block"};
constexpr Format wfdb{".hea", formats::read_wfdb, ""};
constexpr auto by_ending = std::to_array<Format>({
    wfdb,
    {".edf .bdf", formats::read_edf, ""},
    {".mat", formats::read_matlab, "time time_unit"},
    {".xlsx .xlsm", formats::read_xlsx, "time time_unit decimal dates block sheet"},
});

const Format& format_of(const RecordingSpec& spec, Context& context) {
  const std::string ending = formats::ending_of(spec.file);
  const auto* found = std::ranges::find_if(
      by_ending, [&](const Format& format) { return formats::is_among(ending, format.endings); });
  if (found != by_ending.end()) return *found;
  return formats::has_wfdb_header(spec.file, context) ? wfdb : text_format;
}

void refuse_idle_keys(const RecordingSpec& spec, const Format& format) {
  const auto given = std::to_array<std::pair<std::string_view, bool>>({{"time", !spec.time.empty()},
                                                                       {"time_unit", spec.time_unit.has_value()},
                                                                       {"decimal", spec.decimal.has_value()},
                                                                       {"dates", spec.dates.has_value()},
                                                                       {"block", spec.block.has_value()},
                                                                       {"sheet", !spec.sheet.empty()}});
  for (const auto& [key, is_given] : given) {
    if (is_given && !formats::is_among(key, format.keys)) {
      refuse(spec.where, fmt::format("the format of '{}' leaves nothing for '{}' to settle", spec.file, key),
             "Leave the key out.");
    }
  }
}

void cut_to_window(Waveform& channel, const RecordingSpec& spec) {
  // A sample whose time was computed may miss a limit by rounding.
  const auto slack = [](double time) { return 1e-14 * std::abs(time); };
  const std::vector<double>& times = channel.times;
  const auto begin = spec.from ? std::ranges::lower_bound(times, *spec.from - slack(*spec.from)) : times.begin();
  const auto end = spec.to ? std::upper_bound(begin, times.end(), *spec.to + slack(*spec.to)) : times.end();
  const std::ptrdiff_t first = begin - times.begin();
  const std::ptrdiff_t last = end - times.begin();
  for (std::vector<double>* samples : {&channel.times, &channel.values}) {
    samples->resize(last);
    samples->erase(samples->begin(), samples->begin() + first);
  }
}

void apply_window(Reading& reading) {
  std::vector<Waveform>& channels = reading.recording.channels;
  double start = HUGE_VAL;
  double stop = -HUGE_VAL;
  for (Waveform& channel : channels) {
    if (channel.times.empty()) continue;
    start = std::min(start, channel.times.front());
    stop = std::max(stop, channel.times.back());
    cut_to_window(channel, reading.spec);
  }
  if (start > stop) reading.refuse("the file holds no samples");
  if (std::ranges::all_of(channels, [](const Waveform& channel) { return channel.times.empty(); })) {
    refuse(reading.spec.where, "no sample lies between 'from' and 'to'",
           fmt::format("The recording runs from {:.6g} s to {:.6g} s.", start, stop));
  }
}

void calibrate(Waveform& channel, Reading& reading) {
  const RecordingSpec& spec = reading.spec;
  const bool rescaled = spec.scale != 1 || spec.offset != 0;
  if (rescaled) {
    for (double& value : channel.values) value = spec.scale * value + spec.offset;
  }
  if (!spec.name.empty()) channel.name = spec.name;
  const auto is_infinite = [](double number) { return std::isinf(number); };
  if (std::ranges::any_of(channel.values, is_infinite) || std::ranges::any_of(channel.times, is_infinite)) {
    reading.refuse(fmt::format("the scale or the rate of '{}' makes its numbers infinite", channel.name));
  }
  if (!spec.unit) return;
  const Unit stated = std::exchange(channel.unit, *spec.unit);
  const bool same = stated.dimension == spec.unit->dimension && stated.to_si(1) == spec.unit->to_si(1);
  if (!rescaled && !same && !stated.text.empty() && find_unit(stated.text)) {
    reading.warn(fmt::format("the file gives '{}' in {}; unit={} relabels its numbers and does not convert them",
                             channel.name, stated.text, spec.unit->text));
  }
}

void require_one_channel(const Recording& recording, const RecordingSpec& spec) {
  if (recording.channels.size() == 1) return;
  std::vector<std::string> names;
  names.reserve(recording.channels.size());
  for (std::size_t i = 0; i < recording.channels.size(); ++i) {
    names.push_back(fmt::format("'{}' (column {})", recording.channels[i].name, recording.columns[i]));
  }
  refuse(spec.where, fmt::format("'{}' has {} channels: {}", spec.file, names.size(), list_of(names, 30)),
         fmt::format("Choose one by name or by column, as in {}:{}.", spec.file, recording.columns.front()));
}

Waveform read_from_file(const RecordingSpec& spec, Context& context, std::vector<std::string>& warnings) {
  Reading reading{spec, context, read_recording(spec, context)};
  require_one_channel(reading.recording, spec);
  Waveform& channel = reading.recording.channels.front();
  const std::string gaps = leave_out_missing(channel, file_location(spec.file));
  if (!gaps.empty()) reading.warn(gaps);
  warnings.insert(warnings.end(), reading.recording.warnings.begin(), reading.recording.warnings.end());
  return std::move(channel);
}

}  // namespace

Recording read_recording(const RecordingSpec& spec, Context& context) {
  Reading reading{spec, context};
  const Format& format = format_of(spec, context);
  refuse_idle_keys(spec, format);
  try {
    format.read(reading);
  } catch (const std::bad_alloc&) {
    reading.recording = {};
    reading.refuse("the recording does not fit in the memory that is available",
                   spec.channel.empty() ? "Name one channel." : "Divide the recording.");
  }
  apply_window(reading);
  if (!spec.name.empty()) require_one_channel(reading.recording, spec);
  for (Waveform& channel : reading.recording.channels) calibrate(channel, reading);
  return std::move(reading.recording);
}

Waveform read_waveform(const RecordingSpec& spec, Context& context, std::vector<std::string>& warnings) {
  if (!context.caches()) return read_from_file(spec, context, warnings);
  const auto bytes = context.cached(recording_key(spec.where), [&] {
    std::vector<std::string> own;
    const Waveform wave = read_from_file(spec, context, own);
    return packed(wave, own);
  });
  return unpacked(*bytes, warnings);
}

}  // namespace sensim
