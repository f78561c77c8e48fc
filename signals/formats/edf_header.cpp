#include "signals/formats/edf_header.hpp"

#include <fmt/core.h>

#include <cmath>

#include "signals/formats/text/cells.hpp"

namespace sensim::formats {
namespace {

// The header has this many bytes for the file, and as many again for each signal.
constexpr std::size_t part_size = 256;

// Reads fixed-width fields from left to right.
class FixedFields {
 public:
  FixedFields(std::string_view bytes, const Reading& reading) : rest_(bytes), reading_(reading) {}

  void skip(std::size_t width) { rest_.remove_prefix(width); }

  std::string text(std::size_t width) {
    const std::string field = printable(rest_.substr(0, width));
    skip(width);
    return std::string(trim(field));
  }

  // The standard forbids a decimal comma, yet some programs write one.
  double number(std::size_t width, const std::string& what) {
    const std::string field = text(width);
    double value = 0;
    if (!read_plain_number(field, '.', value) && !read_plain_number(field, ',', value)) {
      reading_.refuse(fmt::format("the EDF header has '{}' for {}", field, what));
    }
    return value;
  }

  long whole_number(std::size_t width, const std::string& what, long least) {
    const double value = number(width, what);
    if (value != std::floor(value) || value < static_cast<double>(least) || value >= std::pow(10, width)) {
      reading_.refuse(fmt::format("the EDF header has {} for {}", value, what));
    }
    return static_cast<long>(value);
  }

 private:
  std::string_view rest_;
  const Reading& reading_;
};

// Each field is given for all signals before the next begins.
std::vector<EdfSignal> read_signals(FixedFields fields, std::size_t count) {
  std::vector<EdfSignal> signals(count);
  const auto of = [](std::string_view field, const EdfSignal& signal) {
    return fmt::format("the {} of '{}'", field, signal.label.name);
  };
  for (EdfSignal& signal : signals) signal.label.name = fields.text(16);
  fields.skip(80 * count);  // transducers
  for (EdfSignal& signal : signals) signal.label.unit = fields.text(8);
  for (EdfSignal& signal : signals) signal.physical_min = fields.number(8, of("physical minimum", signal));
  for (EdfSignal& signal : signals) signal.physical_max = fields.number(8, of("physical maximum", signal));
  for (EdfSignal& signal : signals) signal.digital_min = fields.number(8, of("digital minimum", signal));
  for (EdfSignal& signal : signals) signal.digital_max = fields.number(8, of("digital maximum", signal));
  fields.skip(80 * count);  // filters
  for (EdfSignal& signal : signals) signal.samples = fields.whole_number(8, of("samples per record", signal), 1);
  return signals;
}

// A recorder writes -1 until it closes the file.
std::size_t count_records(long promised, const EdfHeader& header, std::size_t file_size, Reading& reading) {
  const std::size_t present = (file_size - header.size) / header.record_size;
  if (promised <= 0) {
    reading.warn(fmt::format("the recording was not closed and may be cut short; the file has {}",
                             count_of(present, "whole record")));
    return present;
  }
  const auto records = static_cast<std::size_t>(promised);
  if (records > present) {
    reading.refuse(fmt::format("the header promises {}, but the file has {}", count_of(records, "record"), present),
                   "Copy the file again, or correct the header.");
  }
  if (records < present) {
    reading.warn(fmt::format("the file has room for {} records, but only the {} that its header states are read",
                             present, records));
  }
  return records;
}

}  // namespace

EdfHeader read_edf_header(BinaryFile& file, Reading& reading) {
  EdfHeader header;
  const std::string_view version = trim(file.read(0, std::min<std::size_t>(file.size(), 8)));
  if (version == "\377BIOSEMI") {
    header.sample_size = 3;
  } else if (version != "0") {
    reading.refuse("this is neither an EDF nor a BDF file", "If it is text, give it another ending.");
  }
  FixedFields fields(file.read(0, part_size), reading);
  fields.skip(184);  // version, patient, recording, date and time
  header.size = fields.whole_number(8, "its own size", 0);
  const std::string variant = fields.text(44);
  header.is_discontinuous = variant.starts_with("EDF+D") || variant.starts_with("BDF+D");
  const long records = fields.whole_number(8, "the number of records", -1);
  header.duration = fields.number(8, "the duration of a record");
  const std::size_t count = fields.whole_number(4, "the number of signals", 1);
  if (header.size != part_size * (count + 1)) {
    reading.refuse(fmt::format("the EDF header gives its size as {} bytes, but with {} it has {}", header.size,
                               count_of(count, "signal"), part_size * (count + 1)));
  }
  for (EdfSignal& signal : read_signals({file.read(part_size, part_size * count), reading}, count)) {
    signal.offset = header.record_size;
    header.record_size += signal.samples * header.sample_size;
    if (signal.label.name != "EDF Annotations" && signal.label.name != "BDF Annotations") {
      header.signals.push_back(std::move(signal));
    } else if (!header.annotations) {
      header.annotations = std::move(signal);
    }
  }
  header.records = count_records(records, header, file.size(), reading);
  return header;
}

}  // namespace sensim::formats
