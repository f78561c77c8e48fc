// Reads text files in any common encoding, which is detected from the content.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "core/base/context.hpp"

namespace sensim {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Opens a file for reading, and records it in `context` as an input. Throws `InputError` at `asked_at` for a
/// folder or a file that cannot be read.
File open_file(const std::string& path, const Location& asked_at, Context& context);

/// Reads a file in pieces and converts it to UTF-8, without a byte-order mark and with `\n` line endings. Invalid
/// bytes become U+FFFD.
class TextReader {
 public:
  /// Throws `InputError` as `open_file` does, and also if the file holds binary data.
  TextReader(const std::string& path, const Location& asked_at, Context& context);

  /// Appends the next piece to `text`. Returns false, appending nothing, at the end of the file.
  bool read_more(std::string& text);

  /// The encoding's iconv name. Without a byte-order mark, it is empty while only ASCII has been read.
  const std::string& encoding() const { return encoding_; }
  bool encoding_is_guessed() const { return guessed_; }

 private:
  void fill();
  std::string decode();

  std::string path_;
  File file_;
  std::string bytes_;  ///< read, but not yet decoded
  std::string encoding_;
  bool guessed_ = false;
  bool ended_ = false;
  bool after_return_ = false;
};

/// Reads a whole file, such as a diagram, as `TextReader` does. Also refuses more than 16 MiB of text.
std::shared_ptr<const SourceFile> read_source(const std::string& path, const Location& asked_at, Context& context);

}  // namespace sensim
