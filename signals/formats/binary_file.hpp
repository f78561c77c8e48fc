// Random access to binary files, and the decoding of their integers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/base/text_file.hpp"

namespace sensim::formats {

/// Refuses a pipe or a device, which has no size and may block for ever. `open_file` refuses other paths that are
/// not regular files.
void refuse_stream(const std::string& path, const Location& asked_at);

class BinaryFile {
 public:
  BinaryFile(std::string path, const Location& asked_at, Context& context);

  std::size_t size() const { return size_; }
  /// Returns a view that is valid until the next call. Refuses a range beyond the end of the file.
  std::string_view read(std::size_t offset, std::size_t count);

 private:
  std::string path_;
  Interruption interruption_;
  File file_{nullptr, std::fclose};
  std::size_t size_ = 0;
  std::string window_;
  std::size_t window_start_ = 0;
};

/// Decodes an unsigned integer of up to four bytes.
inline std::uint32_t little_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) value = value << 8U | static_cast<unsigned char>(bytes[i]);
  return value;
}

inline std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8U | byte;
  return value;
}

/// Sign-extends the two's complement number in the lowest `bits` of `word`.
inline std::int64_t signed_bits(std::uint32_t word, unsigned bits) {
  const std::uint64_t sign = std::uint64_t{1} << (bits - 1);
  return static_cast<std::int64_t>((word & (2 * sign - 1)) ^ sign) - static_cast<std::int64_t>(sign);
}

}  // namespace sensim::formats
