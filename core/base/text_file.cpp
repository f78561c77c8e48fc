#include "core/base/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <utility>

namespace sensim {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t piece_size = 1U << 18U;       // bytes read at a time
constexpr std::size_t largest_source = 16U << 20U;  // see docs/limits.md
constexpr std::size_t opening_size = 4096;          // bytes examined to recognise UTF-16 and binary data
constexpr std::string_view replacement = "\uFFFD";

bool is_high(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }
bool is_letter(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }

bool is_ascii(std::string_view bytes) {
  std::uint64_t all = 0;
  for (; bytes.size() >= sizeof all; bytes.remove_prefix(sizeof all)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    all |= word;
  }
  return (all & 0x8080808080808080U) == 0 && std::ranges::none_of(bytes, is_high);
}

struct Converted {
  std::string text;
  std::size_t faults = 0;  ///< bytes that became the replacement character
  std::size_t unused = 0;  ///< bytes of an unfinished last character
};

Converted to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return {std::string(replacement), bytes.size()};
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  const std::size_t step = encoding.starts_with("UTF-16") ? 2 : encoding.starts_with("UTF-32") ? 4 : 1;

  Converted result{std::string(4 * bytes.size(), '\0'), 0, bytes.size()};
  char* in = const_cast<char*>(bytes.data());
  char* out = result.text.data();
  std::size_t room = result.text.size();
  while (iconv(opened, &in, &result.unused, &out, &room) == static_cast<std::size_t>(-1) && errno == EILSEQ) {
    out = std::ranges::copy(replacement, out).out;
    room -= replacement.size();
    in += step;
    result.unused -= step;
    ++result.faults;
  }
  result.text.resize(out - result.text.data());
  return result;
}

// Text counts as UTF-8 if under a quarter of its non-ASCII bytes are invalid, so that a few stray bytes do not make
// it a legacy code page.
bool is_utf8(std::string_view bytes) {
  const Converted converted = to_utf8(bytes, "UTF-8");
  const std::size_t high = std::ranges::count_if(bytes, is_high);
  return 4 * converted.faults < high && converted.unused < high;
}

std::string ask_uchardet(std::string_view bytes) {
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

// In Windows-1252 the bytes of these Polish letters are signs such as ³ and ¹, which do not occur inside words.
bool has_polish_word(std::string_view bytes) {
  constexpr std::string_view letters = "\x8C\x8F\x9C\x9F\xA3\xA5\xAF\xB3\xB9\xBF";
  for (std::size_t at = bytes.find_first_of(letters); at < bytes.size() - 1;
       at = bytes.find_first_of(letters, at + 1)) {
    if (is_letter(bytes[at + 1]) || is_high(bytes[at + 1])) return true;
    if (bytes[at] == '\xB9' && at > 0 && is_letter(bytes[at - 1])) return true;
  }
  return false;
}

// These are ą, ś and ź in ISO-8859-2, and signs elsewhere. ± often stands before a number, but not before a letter.
bool has_iso_polish_word(std::string_view bytes) {
  constexpr std::string_view letters = "\xB1\xB6\xBC";
  for (std::size_t at = bytes.find_first_of(letters, 1); at < bytes.size() - 1;
       at = bytes.find_first_of(letters, at + 1)) {
    if (is_letter(bytes[at - 1]) && (is_letter(bytes[at + 1]) || is_high(bytes[at + 1]))) return true;
  }
  return false;
}

// KOI8-R has its capitals where code page 1251 has its small letters, so there "Время" would read "чТЕНС".
bool has_inverted_capital(std::string_view bytes) {
  const auto within = [&](std::size_t at, int first) {
    return (static_cast<unsigned char>(bytes[at]) & 0xE0) == first;
  };
  for (std::size_t at = 0; at + 3 < bytes.size(); ++at) {
    const bool starts_word = at == 0 || !is_high(bytes[at - 1]);
    if (starts_word && within(at, 0xE0) && within(at + 1, 0xC0) && within(at + 2, 0xC0) && within(at + 3, 0xC0)) {
      return true;
    }
  }
  return false;
}

// A recording often has only two or three words outside ASCII, too few for uchardet's statistics. The shape of
// those words tells the commonest code pages apart, and uchardet is asked about the rest.
std::string guess_code_page(std::string_view bytes) {
  std::size_t among_latin = 0;
  std::string words;
  bool in_pairs = true;
  for (auto begin = std::ranges::find_if(bytes, is_high); begin != bytes.end();) {
    const auto end = std::find_if_not(begin, bytes.end(), is_high);
    const bool touches =
        (begin != bytes.begin() && is_letter(begin[-1])) || (end != bytes.end() && is_letter(*end));
    if (end - begin == 1 || (touches && end - begin < 4)) {
      among_latin += end - begin;
    } else {
      words.append(begin, end);
      in_pairs = in_pairs && (end - begin) % 2 == 0;
    }
    begin = std::find_if(end, bytes.end(), is_high);
  }
  if (words.size() < among_latin && has_iso_polish_word(bytes)) return "ISO-8859-2";
  if (words.size() < among_latin) return has_polish_word(bytes) ? "WINDOWS-1250" : "WINDOWS-1252";

  const auto from = [&](unsigned char least) {
    return static_cast<std::size_t>(std::ranges::count_if(words, [=](unsigned char c) { return c >= least; }));
  };
  // Both Cyrillic code pages have their letters from 0xC0. Lower case, which most letters are, starts at 0xE0 in
  // Windows-1251 and lies below it in KOI8-R. Common Chinese characters are pairs of bytes from 0xA1.
  if (from(0xC0) == words.size() && 2 * from(0xE0) < words.size() && has_inverted_capital(bytes)) return "KOI8-R";
  if (10 * from(0xC0) >= 9 * words.size() && (!in_pairs || 2 * from(0xE0) > words.size())) return "WINDOWS-1251";
  constexpr std::size_t enough_for_statistics = 200;
  if (in_pairs && from(0xA1) == words.size() && words.size() < enough_for_statistics) return "GB18030";
  const std::string detected = ask_uchardet(bytes);
  return detected.empty() || to_utf8(bytes, detected).faults > 0 ? "WINDOWS-1252" : detected;
}

std::string take_byte_order_mark(std::string& bytes) {
  constexpr auto marks = std::to_array<std::pair<std::string_view, const char*>>({{"\xEF\xBB\xBF", "UTF-8"},
                                                                                  {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                                  {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                                  {"\xFF\xFE", "UTF-16LE"},
                                                                                  {"\xFE\xFF", "UTF-16BE"}});
  for (const auto& [mark, encoding] : marks) {
    if (!bytes.starts_with(mark)) continue;
    bytes.erase(0, mark.size());
    return encoding;
  }
  return {};
}

// Recognises UTF-16 without a byte-order mark, in which every other byte of ASCII text is zero. More than half of
// the bytes on one side must be zero, and at most a quarter on the other.
std::string unmarked_utf16(std::string_view opening) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < opening.size(); ++i) zeros[i % 2] += opening[i] == 0 ? 1 : 0;
  if (4 * std::ranges::max(zeros) <= opening.size() || 8 * std::ranges::min(zeros) > opening.size()) return {};
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

// Serial logs contain occasional control characters, and loggers pad their files with zeros, so text may have
// trailing zeros and about 2 % of control characters.
bool is_binary(std::string_view opening) {
  const std::string_view unpadded = opening.substr(0, opening.find_last_not_of('\0') + 1);
  const std::size_t controls = std::ranges::count_if(
      unpadded, [](unsigned char c) { return c < ' ' && (c < '\t' || c > '\r') && c != '\x1A' && c != '\x1B'; });
  constexpr std::size_t bytes_per_control = 50;
  return unpadded.empty() ? !opening.empty() : controls > 1 + unpadded.size() / bytes_per_control;
}

}  // namespace

File open_file(const std::string& path, const Location& asked_at, Context& context) {
  context.note_file_wanted(path);
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    refuse(asked_at, fmt::format("'{}' is a folder", path), "Name a file in it.");
  }
  File file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) refuse(asked_at, fmt::format("cannot read '{}': {}", path, std::strerror(errno)));
  return file;
}

TextReader::TextReader(const std::string& path, const Location& asked_at, Context& context)
    : path_(path), file_(open_file(path, asked_at, context)) {
  fill();
  encoding_ = take_byte_order_mark(bytes_);
  const std::string opening = bytes_.substr(0, opening_size);
  if (encoding_.empty()) encoding_ = unmarked_utf16(opening);
  if (is_binary(encoding_.empty() ? opening : to_utf8(opening, encoding_).text)) {
    refuse(asked_at, fmt::format("'{}' holds binary data, not text", path), "Save or export it as text.");
  }
}

void TextReader::fill() {
  const std::size_t kept = bytes_.size();
  bytes_.resize(kept + piece_size);
  const std::size_t count = std::fread(bytes_.data() + kept, 1, piece_size, file_.get());
  if (std::ferror(file_.get()) != 0) {
    refuse(file_location(path_), fmt::format("cannot read the file: {}", std::strerror(errno)));
  }
  bytes_.resize(kept + count);
  ended_ = count < piece_size;
}

std::string TextReader::decode() {
  if (!encoding_.starts_with("UTF-16") && !encoding_.starts_with("UTF-32") && is_ascii(bytes_)) {
    return std::exchange(bytes_, {});
  }
  if (encoding_.empty()) {
    if (!ended_) fill();  // the first character outside ASCII may be cut in two
    guessed_ = !is_utf8(bytes_);
    encoding_ = guessed_ ? guess_code_page(bytes_) : "UTF-8";
  }
  Converted converted = to_utf8(bytes_, encoding_);
  if (ended_ && std::exchange(converted.unused, 0) > 0) converted.text += replacement;
  bytes_.erase(0, bytes_.size() - converted.unused);
  return std::move(converted.text);
}

bool TextReader::read_more(std::string& text) {
  if (bytes_.empty() && ended_) return false;
  const std::string piece = decode();
  for (std::string_view rest = piece; !rest.empty();) {
    if (after_return_ && rest.front() == '\n') rest.remove_prefix(1);
    const std::size_t end = rest.find('\r');
    after_return_ = end != std::string_view::npos;
    text += rest.substr(0, end);
    if (!after_return_) break;
    text += '\n';
    rest.remove_prefix(end + 1);
  }
  if (!ended_) fill();
  return true;
}

std::shared_ptr<const SourceFile> read_source(const std::string& path, const Location& asked_at, Context& context) {
  TextReader reader(path, asked_at, context);
  std::string text;
  while (reader.read_more(text)) {
    if (text.size() > largest_source) {
      refuse(asked_at, fmt::format("'{}' is larger than the limit of {} MiB", path, largest_source >> 20U));
    }
  }
  return std::make_shared<SourceFile>(SourceFile{path, std::move(text)});
}

}  // namespace sensim
