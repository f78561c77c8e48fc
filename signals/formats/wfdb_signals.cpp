#include "signals/formats/wfdb_signals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "signals/formats/binary_file.hpp"

namespace sensim::formats {
namespace {

enum class Coding { twos_complement, offset_binary, differences };

// Samples are stored in groups of up to four bytes.
struct Encoding {
  int format;
  unsigned bits;
  std::size_t group_samples;
  std::size_t group_bytes;
  /// Moves a sample to the lowest bits. `group` has its first byte there.
  std::uint32_t (*sample)(std::uint32_t group, std::size_t index);
  Coding coding = Coding::twos_complement;

  std::size_t samples_in(std::size_t bytes) const {
    // The last group may be incomplete. Format 310 stores whole pairs of bytes.
    const std::size_t rest = bytes % group_bytes - (format == 310 ? bytes % 2 : 0);
    return bytes / group_bytes * group_samples + rest * 8 / bits;
  }
};

std::uint32_t whole(std::uint32_t group, std::size_t /*index*/) { return group; }

std::uint32_t swapped(std::uint32_t group, std::size_t /*index*/) { return group << 8U | group >> 8U; }

// The middle byte has the high bits of both.
std::uint32_t of_212(std::uint32_t group, std::size_t index) {
  return index == 0 ? group : (group >> 4U & 0xF00U) | group >> 16U;
}

// Each half has an unused bit, a sample, and five bits of the third sample.
std::uint32_t of_310(std::uint32_t group, std::size_t index) {
  return index < 2 ? group >> (16 * index + 1) : (group >> 11U & 0x1FU) | group >> 27U << 5U;
}

std::uint32_t of_311(std::uint32_t group, std::size_t index) { return group >> (10 * index); }

constexpr auto encodings = std::to_array<Encoding>({{8, 8, 1, 1, whole, Coding::differences},
                                                    {16, 16, 1, 2, whole},
                                                    {24, 24, 1, 3, whole},
                                                    {32, 32, 1, 4, whole},
                                                    {61, 16, 1, 2, swapped},
                                                    {80, 8, 1, 1, whole, Coding::offset_binary},
                                                    {160, 16, 1, 2, whole, Coding::offset_binary},
                                                    {212, 12, 2, 3, of_212},
                                                    {310, 10, 3, 4, of_310},
                                                    {311, 10, 3, 4, of_311}});

const Encoding& encoding_of(const WfdbSignal& signal) {
  const auto* found = std::ranges::find(encodings, signal.format, &Encoding::format);
  if (found == encodings.end()) {
    refuse(signal.where, fmt::format("WFDB format {} cannot be read", signal.format),
           "Convert the record to format 16, 24 or 32, as WFDB's xform does.");
  }
  return *found;
}

// Turns the stored bits of one signal into its values.
class Decoder {
 public:
  Decoder(const WfdbTarget& target, const Encoding& encoding, std::size_t frames)
      : signal_(*target.signal),
        values_(*target.values),
        encoding_(encoding),
        next_(values_.size()),
        sample_(signal_.initial_value) {
    values_.resize(next_ + frames * signal_.samples_per_frame, NAN);
  }

  /// `bytes` start with the frame `first`, and hold `count` frames.
  void add(std::string_view bytes, std::size_t first, std::size_t count) {
    const std::int64_t half = std::int64_t{1} << (encoding_.bits - 1);
    const double gain = signal_.gain != 0 ? signal_.gain : default_gain;
    for (std::size_t frame = first; frame < first + count; ++frame) {
      for (std::size_t i = 0; i < signal_.samples_per_frame; ++i) {
        const std::size_t at = (frame - first) * signal_.frame_size + signal_.place_in_frame + i;
        const std::string_view group =
            bytes.substr(at / encoding_.group_samples * encoding_.group_bytes, encoding_.group_bytes);
        const std::uint32_t bits = encoding_.sample(little_endian(group), at % encoding_.group_samples);
        const std::int64_t stored =
            encoding_.coding == Coding::offset_binary ? bits - half : signed_bits(bits, encoding_.bits);
        const bool is_difference = encoding_.coding == Coding::differences;
        sample_ = is_difference ? sample_ + stored : stored;
        checksum_ += sample_;
        if (frame < signal_.skew) continue;
        // The least value marks a missing sample.
        const bool is_missing = stored == -half && !is_difference;
        values_[next_++] = is_missing ? NAN : (static_cast<double>(sample_) - signal_.baseline) / gain;
      }
    }
  }

  void report(Reading& reading) const {
    const std::string& name = signal_.label.name;
    if (signal_.gain == 0) {
      reading.warn(fmt::format("'{}' is not calibrated, and has WFDB's default gain of {}", name, default_gain));
    }
    if (signal_.skew > 0) {
      reading.decide(
          fmt::format("'{}' is moved earlier by its skew of {}.", name, count_of(signal_.skew, "frame")));
    }
    if (signal_.checksum && checksum_ != *signal_.checksum) {
      reading.warn(
          fmt::format("the checksum of '{}' in '{}' is wrong, so the file may be damaged", name, signal_.path));
    }
  }

 private:
  static constexpr double default_gain = 200;

  const WfdbSignal& signal_;
  std::vector<double>& values_;
  const Encoding& encoding_;
  std::size_t next_;  ///< the place in `values_`
  std::int64_t sample_;
  std::uint16_t checksum_ = 0;
};

}  // namespace

void append_wfdb_signals(const std::vector<WfdbTarget>& targets, std::size_t frames, const Location& promised_at,
                         Reading& reading) {
  const WfdbSignal& any = *targets.front().signal;
  const Encoding& encoding = encoding_of(any);
  BinaryFile file(any.path, any.where, reading.context);
  const std::size_t samples = encoding.samples_in(file.size() - std::min(any.byte_offset, file.size()));
  const std::size_t present = samples / any.frame_size;
  if (frames > present) {
    refuse(promised_at, fmt::format("the header promises {} samples, but '{}' has {}", frames, any.path, present),
           "Copy the file again, or correct the header.");
  }
  if (frames == 0) {
    frames = present;
    for (const WfdbTarget& target : targets) reading.admit(frames * target.signal->samples_per_frame);
    if (samples % any.frame_size >= encoding.group_samples) {
      reading.warn(fmt::format("'{}' ends within a frame, so it may be cut short", any.path));
    }
  }
  std::vector<Decoder> decoders;
  decoders.reserve(targets.size());
  for (const WfdbTarget& target : targets) decoders.emplace_back(target, encoding, frames);
  // A batch of this many frames ends on a group boundary.
  const std::size_t batch = encoding.group_samples * std::max<std::size_t>(1, 100000 / any.frame_size);
  const std::size_t batch_bytes = batch / encoding.group_samples * any.frame_size * encoding.group_bytes;
  for (std::size_t first = 0, at = any.byte_offset; first < frames; first += batch, at += batch_bytes) {
    const std::string_view bytes = file.read(at, std::min(batch_bytes, file.size() - at));
    for (Decoder& decoder : decoders) decoder.add(bytes, first, std::min(batch, frames - first));
  }
  for (const Decoder& decoder : decoders) decoder.report(reading);
}

}  // namespace sensim::formats
