#include "signals/formats/binary_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace sensim::formats {

void refuse_stream(const std::string& path, const Location& asked_at) {
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored)) {
    refuse(asked_at, fmt::format("'{}' is a pipe or a device, which cannot be read in this way", path),
           "Save the recording as a file.");
  }
}

BinaryFile::BinaryFile(std::string path, const Location& asked_at, Context& context)
    : path_(std::move(path)), interruption_(context.interruption) {
  refuse_stream(path_, asked_at);
  file_ = open_file(path_, asked_at, context);
  std::fseek(file_.get(), 0, SEEK_END);
  size_ = std::max(std::ftell(file_.get()), 0L);
}

std::string_view BinaryFile::read(std::size_t offset, std::size_t count) {
  if (offset > size_ || count > size_ - offset) {
    refuse(file_location(path_),
           fmt::format("the file is cut short: it has {} where {} are needed", count_of(size_, "byte"),
                       offset + count),
           "Copy or save it again.");
  }
  if (offset < window_start_ || offset + count > window_start_ + window_.size()) {
    interruption_.check();
    constexpr std::size_t worth_reading = 1U << 16U;
    window_start_ = offset;
    window_.resize(std::min(std::max(count, worth_reading), size_ - offset));
    if (std::fseek(file_.get(), static_cast<long>(offset), SEEK_SET) != 0 ||
        std::fread(window_.data(), 1, window_.size(), file_.get()) != window_.size()) {
      refuse(file_location(path_), "the file cannot be read to its end");
    }
  }
  return std::string_view(window_).substr(offset - window_start_, count);
}

}  // namespace sensim::formats
