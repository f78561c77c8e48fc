// After MathWorks' "MAT-File Format".
#include "signals/formats/matlab_structure.hpp"

#include <fmt/core.h>
#include <matio.h>
#include <zlib.h>

#include <algorithm>
#include <optional>

#include "signals/formats/loaded_library.hpp"

// zlib is a dependency of matio, so it is installed wherever matio is.
#define SENSIM_ZLIB_PATH "libz.so.1"

namespace sensim::formats {
namespace {

constexpr std::size_t header_size = 128;
constexpr std::size_t tag_size = 8;
constexpr std::size_t piece_size = 1U << 16U;
constexpr std::size_t most_unpacked = std::size_t{4} << 30U;
constexpr std::size_t most_arrays = 1'000'000;
constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t longest_label = 4096;  // in bytes: a name, a list of dimensions, or a blank text

// The bytes of one variable from first to last, inflated if they are compressed.
class Stream {
 public:
  Stream(BinaryFile& file, std::size_t begin, std::size_t end, bool is_compressed)
      : file_(file), next_(begin), end_(end), is_compressed_(is_compressed) {
    if (is_compressed && SENSIM_LOADED(ZLIB, inflateInit_)(&zip_, ZLIB_VERSION, sizeof zip_) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() {
    if (is_compressed_) inflate_end_(&zip_);
  }

  /// Reads up to `count` bytes from the offset `at`, which must never decrease. Returns fewer where the variable
  /// ends.
  std::string read(std::size_t at, std::size_t count) {
    std::string bytes;
    while (at >= start_ && bytes.size() < count && (at + bytes.size() < start_ + piece_.size() || advance())) {
      const std::size_t from = at + bytes.size() - start_;
      if (from < piece_.size()) bytes += piece_.substr(from, count - bytes.size());
    }
    return bytes;
  }

 private:
  std::string_view take() {
    const std::string_view bytes = file_.read(next_, std::min(piece_size, end_ - next_));
    next_ += bytes.size();
    return bytes;
  }

  bool advance() {
    start_ += piece_.size();
    piece_ = is_compressed_ ? inflated() : take();
    return !piece_.empty();
  }

  std::string_view inflated() {
    buffer_.resize(std::min(piece_size, 4 * buffer_.size() + 256));
    zip_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
    zip_.avail_out = buffer_.size();
    for (int status = Z_OK; status == Z_OK && zip_.avail_out > 0; status = inflate_(&zip_, Z_NO_FLUSH)) {
      if (zip_.avail_in > 0) continue;
      const std::string_view bytes = take();
      zip_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
      zip_.avail_in = bytes.size();
    }
    return std::string_view(buffer_).substr(0, buffer_.size() - zip_.avail_out);
  }

  BinaryFile& file_;
  std::size_t next_;
  std::size_t end_;
  bool is_compressed_;
  decltype(&inflate) inflate_ = SENSIM_LOADED(ZLIB, inflate);
  decltype(&inflateEnd) inflate_end_ = SENSIM_LOADED(ZLIB, inflateEnd);
  z_stream zip_{};
  std::string buffer_;
  std::string_view piece_;
  std::size_t start_ = 0;  ///< of the piece in the variable
};

struct DataElement {
  std::uint32_t type;
  std::size_t begin;  ///< of its content
  std::size_t size;

  std::size_t end() const { return begin + size; }
  std::size_t next() const { return (end() + 7) / 8 * 8; }
};

std::size_t size_of(std::uint32_t type) {
  switch (type) {
    case MAT_T_INT16:
    case MAT_T_UINT16:
    case MAT_T_UTF16: return 2;
    case MAT_T_INT32:
    case MAT_T_UINT32:
    case MAT_T_SINGLE:
    case MAT_T_UTF32: return 4;
    case MAT_T_DOUBLE:
    case MAT_T_INT64:
    case MAT_T_UINT64: return 8;
    default: return 1;
  }
}

class Checker {
 public:
  Checker(BinaryFile& file, bool is_big_endian, const Reading& reading)
      : file_(file), word_of_(is_big_endian ? big_endian : little_endian), reading_(reading) {}

  /// Returns where the next variable starts.
  std::size_t check_variable(std::size_t at) {
    const bool has_tag = file_.size() - at >= tag_size;
    const std::size_t end = at + tag_size + (has_tag ? word_of_(file_.read(at + 4, 4)) : 0);
    if (end > file_.size()) {
      reading_.refuse(
          fmt::format("the file ends in the middle of a variable, {} short", count_of(end - file_.size(), "byte")),
          "Copy or save it again.");
    }
    const bool is_compressed = word_of_(file_.read(at, 4)) == MAT_T_COMPRESSED;
    stream_.emplace(file_, is_compressed ? at + tag_size : at, end, is_compressed);
    count_arrays(1);
    name_.clear();
    values_ = 0;
    const DataElement variable = element_at(0);
    unpacked_ += is_compressed ? variable.size : 0;
    if (unpacked_ > most_unpacked) {
      reading_.refuse(fmt::format("the variables unpack to more than the limit of {} GiB", most_unpacked >> 30U),
                      "Save the recording in a file of its own.");
    }
    if (variable.type == MAT_T_MATRIX) check_array(variable, 0);
    return end;
  }

 private:
  [[noreturn]] void refuse_shortfall(double promised) const {
    reading_.refuse(fmt::format("'{}' promises {:.0f} values, but the file does not hold them", name_, promised),
                    "Copy or save it again.");
  }

  std::uint32_t word_at(std::size_t at) {
    const std::string bytes = stream_->read(at, 4);
    if (bytes.size() < 4) reading_.refuse("the file is damaged: a variable ends early", "Copy or save it again.");
    return word_of_(bytes);
  }

  // The size and type of a small element share one word.
  DataElement element_at(std::size_t at) {
    const std::uint32_t first = word_at(at);
    if (first >> 16U != 0) return {first & 0xFFFFU, at + 4, std::min<std::size_t>(first >> 16U, 4)};
    return {first, at + tag_size, word_at(at + 4)};
  }

  DataElement part_of(const DataElement& array, std::size_t at, std::size_t largest = most_unpacked) {
    const DataElement part = element_at(at);
    if (part.end() > array.next() || part.size > largest) {
      reading_.refuse("the file is damaged: a part of a variable is too large", "Copy or save it again.");
    }
    return part;
  }

  void count_arrays(double more) {
    arrays_ += more;
    if (arrays_ <= most_arrays) return;
    reading_.refuse(fmt::format("the file has more variables, cells and fields than the limit of {}", most_arrays),
                    "Save the recording in a file of its own.");
  }

  void check_array(const DataElement& array, std::size_t depth) {
    if (depth > deepest_nesting) {
      reading_.refuse(fmt::format("'{}' is nested deeper than the limit of {}", name_, deepest_nesting));
    }
    if (array.size == 0) return;
    const DataElement flags = part_of(array, array.begin);
    const std::uint32_t kind = word_at(flags.begin) & 0xFFU;
    if (kind == MAT_C_OPAQUE) return;
    const DataElement sides = part_of(array, flags.next(), longest_label);
    double count = 1;
    for (std::size_t at = sides.begin; at + 4 <= sides.end(); at += 4) {
      count = std::min(count * word_at(at), 1e18);
    }
    const DataElement name = part_of(array, sides.next(), longest_label);
    if (depth == 0) name_ = printable(stream_->read(name.begin, name.size));
    if (kind == MAT_C_CELL || kind == MAT_C_FUNCTION) {
      check_members(array, name.next(), count, depth);
    } else if (kind == MAT_C_STRUCT) {
      const DataElement length = part_of(array, name.next());
      const std::size_t name_size = std::max<std::size_t>(word_at(length.begin), 1);
      const DataElement names = part_of(array, length.next());
      const std::size_t fields = names.size / name_size;
      if (count == 0) count_arrays(static_cast<double>(fields));
      check_members(array, names.next(), count * static_cast<double>(fields), depth);
    } else if (count > 0 && (kind == MAT_C_CHAR || (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64))) {
      check_values(part_of(array, name.next()), count, kind == MAT_C_CHAR);
    }
  }

  void check_members(const DataElement& array, std::size_t at, double count, std::size_t depth) {
    count_arrays(count);
    for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i) {
      if (at >= array.end()) refuse_shortfall(count);
      const DataElement member = part_of(array, at);
      check_array(member, depth + 1);
      at = member.next();
    }
  }

  void check_values(const DataElement& values, double count, bool is_text) {
    // MATLAB itself may store no bytes for a text of spaces.
    const bool is_blank = is_text && values.size == 0 && count <= longest_label;
    const double needed = count * static_cast<double>(size_of(values.type));
    if (!is_blank && needed > static_cast<double>(values.size)) refuse_shortfall(count);
    values_ += count;
    if (values_ > most_samples) {
      reading_.refuse(fmt::format("'{}' has more values than the limit of {}", name_, most_samples));
    }
    if (!is_blank && stream_->read(values.end() - 1, 1).empty()) refuse_shortfall(count);
  }

  BinaryFile& file_;
  std::uint32_t (*word_of_)(std::string_view bytes);
  const Reading& reading_;
  std::size_t unpacked_ = 0;
  double arrays_ = 0;
  // Of the variable at hand:
  std::optional<Stream> stream_;
  std::string name_;
  double values_ = 0;
};

}  // namespace

void check_matlab_structure(BinaryFile& file, const Reading& reading) {
  using namespace std::string_view_literals;
  if (file.size() < header_size) return;
  const std::string_view version_and_order = file.read(header_size - 4, 4);
  const bool is_big_endian = version_and_order == "\1\0MI"sv;
  if (!is_big_endian && version_and_order != "\0\1IM"sv) return;
  Checker checker(file, is_big_endian, reading);
  for (std::size_t at = header_size; at < file.size();) at = checker.check_variable(at);
}

}  // namespace sensim::formats
