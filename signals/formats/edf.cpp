// EDF, EDF+ and BDF. They are read here because EDFlib refuses, with one code for every cause, files that are
// common and sound enough: with `µV` for a unit, with gaps, or not closed by their recorder.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/formats/edf_header.hpp"
#include "signals/formats/text/cells.hpp"

namespace sensim::formats {
namespace {

std::string_view bytes_of(const EdfSignal& signal, std::size_t record, const EdfHeader& header, BinaryFile& file) {
  return file.read(header.size + record * header.record_size + signal.offset, signal.samples * header.sample_size);
}

void check_signal(const EdfSignal& signal, const EdfHeader& header, const Reading& reading) {
  const double half = std::ldexp(1, 8 * static_cast<int>(header.sample_size) - 1);
  if (signal.digital_min >= signal.digital_max || signal.digital_min < -half || signal.digital_max >= half ||
      signal.physical_min == signal.physical_max) {
    reading.refuse(
        fmt::format("'{}' has no usable calibration: digital {} to {}, physical {} to {}", signal.label.name,
                    signal.digital_min, signal.digital_max, signal.physical_min, signal.physical_max),
        "Correct the header, or name another channel.");
  }
  // Irregularly timed samples have one record each, of zero duration.
  if (header.duration < 0 || (header.duration == 0 && (!header.is_discontinuous || signal.samples > 1))) {
    reading.refuse(fmt::format("the EDF header has {} for the duration of a record", header.duration));
  }
}

// The first annotation of a record is its start, as `+567` before the byte 20.
double stated_start(std::size_t record, const EdfHeader& header, BinaryFile& file, const Reading& reading) {
  const std::string_view bytes = header.annotations ? bytes_of(*header.annotations, record, header, file) : "";
  double start = 0;
  if (!read_plain_number(bytes.substr(0, bytes.find('\x14')), '.', start)) {
    reading.refuse(
        fmt::format("the recording is discontinuous, but record {} does not state its start", record + 1));
  }
  return start;
}

// Returns the start of each record relative to the first, or nothing if the records are contiguous.
std::vector<double> record_starts(const EdfHeader& header, BinaryFile& file, Reading& reading) {
  if (!header.is_discontinuous || header.records == 0) return {};
  // A start may be rounded, so less than half a sample is no pause.
  const std::size_t most = std::ranges::max_element(header.signals, {}, &EdfSignal::samples)->samples;
  const double slack = 0.5 * header.duration / static_cast<double>(most);
  const double origin = stated_start(0, header, file, reading);
  std::vector<double> starts{0};
  Pauses pauses;
  for (std::size_t record = 1, resumed = 0; record < header.records; ++record) {
    const double due = starts[resumed] + static_cast<double>(record - resumed) * header.duration;
    const double stated = stated_start(record, header, file, reading) - origin;
    if (stated < due - slack) {
      reading.refuse(fmt::format("record {} starts at {:.9g} s, before the one above it ends", record + 1, stated));
    }
    const bool is_late = stated > due + slack;
    starts.push_back(is_late ? stated : due);
    if (!is_late) continue;
    resumed = record;
    pauses.add(due, stated);
  }
  if (header.duration == 0) return starts;
  pauses.report(reading);
  return pauses.count > 0 ? starts : std::vector<double>();
}

struct Channel {
  const EdfSignal& signal;
  std::size_t index;
  std::vector<double> values;
  std::size_t out_of_range = 0;

  void append(std::string_view bytes, std::size_t sample_size) {
    const double range = signal.digital_max - signal.digital_min;
    for (; !bytes.empty(); bytes.remove_prefix(sample_size)) {
      const auto digital =
          static_cast<double>(signed_bits(little_endian(bytes.substr(0, sample_size)), 8 * sample_size));
      out_of_range += digital < signal.digital_min || digital > signal.digital_max ? 1 : 0;
      // In this form the middle of a symmetric range is exactly zero.
      values.push_back((signal.physical_min * (signal.digital_max - digital) +
                        signal.physical_max * (digital - signal.digital_min)) /
                       range);
    }
  }
};

std::vector<Channel> read_channels(const EdfHeader& header, BinaryFile& file, Reading& reading) {
  std::vector<Label> labels(header.signals.size());
  std::ranges::transform(header.signals, labels.begin(), &EdfSignal::label);
  std::vector<Channel> channels;
  for (const std::size_t index : reading.chosen(labels)) {
    const EdfSignal& signal = header.signals[index];
    check_signal(signal, header, reading);
    reading.admit(header.records * signal.samples);
    channels.push_back({signal, index});
  }
  for (Channel& channel : channels) channel.values.reserve(header.records * channel.signal.samples);
  for (std::size_t record = 0; record < header.records; ++record) {
    for (Channel& channel : channels) {
      channel.append(bytes_of(channel.signal, record, header, file), header.sample_size);
    }
  }
  return channels;
}

}  // namespace

void read_edf(Reading& reading) {
  BinaryFile file(reading.spec.file, reading.spec.where, reading.context);
  const EdfHeader header = read_edf_header(file, reading);
  if (header.signals.empty()) reading.refuse("the file holds annotations but no signals");
  reading.decide(fmt::format("{} with {} of {:.9g} s; time counts from the first.",
                             header.sample_size == 2 ? "EDF" : "BDF", count_of(header.records, "record"),
                             header.duration));
  if (header.annotations) reading.decide("Annotations are left out.");
  std::vector<Channel> channels = read_channels(header, file, reading);
  const std::vector<double> starts = record_starts(header, file, reading);
  if (!starts.empty() && reading.spec.rate) {
    reading.refuse("the recording is discontinuous, so no rate gives its times", "Leave out rate=.");
  }
  for (auto& [signal, index, values, out_of_range] : channels) {
    if (out_of_range > 0) {
      reading.warn(fmt::format("'{}' has {} beyond the range that the header states", signal.label.name,
                               count_of(out_of_range, "sample")));
    }
    const double rate = static_cast<double>(signal.samples) / header.duration;
    if (starts.empty()) {
      reading.add_at_rate(index, signal.label, rate, std::move(values));
      continue;
    }
    std::vector<double> times(values.size());
    for (std::size_t i = 0; i < times.size(); ++i) {
      times[i] = starts[i / signal.samples] + static_cast<double>(i % signal.samples) / rate;
    }
    reading.add(index, signal.label, std::move(times), std::move(values));
  }
}

}  // namespace sensim::formats
