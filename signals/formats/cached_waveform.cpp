#include "signals/formats/cached_waveform.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstring>

#include "signals/formats/gaps.hpp"

namespace sensim {
namespace {

class Packer {
 public:
  std::string bytes;

  template <class Plain>
  void plain(const Plain& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  template <class Row>
  void row(const Row& items) {
    plain(items.size());
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof items[0]);
  }
};

class Unpacker {
 public:
  std::string_view rest;

  template <class Plain>
  void plain(Plain& value) {
    take(1, sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
  }
  template <class Row>
  void row(Row& items) {
    std::size_t count = 0;
    plain(count);
    const std::string_view bytes = take(count, sizeof items[0]);
    items.resize(count);
    bytes.copy(reinterpret_cast<char*>(items.data()), bytes.size());
  }

 private:
  std::string_view take(std::size_t count, std::size_t size) {
    if (count > rest.size() / size) refuse({}, "a recording in the file cache is cut short");
    const std::string_view taken = rest.substr(0, count * size);
    rest.remove_prefix(taken.size());
    return taken;
  }
};

template <class Archive, class Wave>
void transfer(Archive& archive, Wave& wave) {
  archive.row(wave.name);
  archive.row(wave.unit.text);
  archive.plain(wave.unit.dimension);
  archive.plain(wave.unit.scale);
  archive.plain(wave.unit.offset);
  archive.plain(wave.unit.turn);
  archive.row(wave.times);
  archive.row(wave.values);
}

void require_samples(const Waveform& wave, const Location& where) {
  if (wave.times.size() != wave.values.size()) {
    refuse(where, fmt::format("there are {} but {}", count_of(wave.times.size(), "time"),
                              count_of(wave.values.size(), "value")));
  }
  for (std::size_t i = 0; i < wave.times.size(); ++i) {
    if (!std::isfinite(wave.times[i])) refuse(where, fmt::format("the time at index {} is {}", i, wave.times[i]));
    if (std::isinf(wave.values[i])) refuse(where, fmt::format("the value at index {} is infinite", i));
    if (i > 0 && wave.times[i] < wave.times[i - 1]) {
      refuse(where, fmt::format("time falls at index {}, from {} to {} s", i, wave.times[i - 1], wave.times[i]),
             "The times come first, then the values.");
    }
  }
}

}  // namespace

// For a recording named in a file, the location is key enough, and it also covers the keys of a `recording` block.
std::string recording_key(const Location& where) {
  const bool is_argument = where.file && !where.is_on_a_line();
  return fmt::format("recording {} {}", where.position(), is_argument ? where.text() : "");
}

std::string packed(const Waveform& wave, const std::vector<std::string>& warnings) {
  Packer packer;
  transfer(packer, wave);
  for (const std::string& warning : warnings) packer.row(warning);
  return std::move(packer.bytes);
}

Waveform unpacked(std::string_view bytes, std::vector<std::string>& warnings) {
  Unpacker unpacker{bytes};
  Waveform wave;
  transfer(unpacker, wave);
  while (!unpacker.rest.empty()) unpacker.row(warnings.emplace_back());
  return wave;
}

Location cache_samples(FileCache& cache, const std::string& name, Waveform wave, bool hold) {
  const Location whole = file_location(name);
  require_samples(wave, whole);
  std::vector<std::string> warnings;
  const std::string gaps = leave_out_missing(wave, whole);
  if (!gaps.empty()) warnings.push_back(name + ": " + gaps);
  // A measure tells its waves apart by this text.
  Location where = argument_location(name, fmt::format("<array {}>{}", cache.size(), hold ? ",hold" : ""));
  cache[recording_key(where)] = std::make_shared<std::string>(packed(wave, warnings));
  return where;
}

}  // namespace sensim
