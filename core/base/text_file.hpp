// Text files in whatever encoding they were saved.
#pragma once

#include <cstdio>
#include <memory>
#include <string>

#include "core/base/context.hpp"

namespace sensim {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Opens an input of the request. Refuses, at `asked_at`, a folder or a file that cannot be read.
File open_file(const std::string& path, const Location& asked_at, Context& context);

/// Gives a file piece by piece as UTF-8, with no byte-order mark and with `\n` ending the lines.
class TextReader {
 public:
  /// Refuses what `open_file` does, and binary data.
  TextReader(const std::string& path, const Location& asked_at, Context& context);

  /// Appends the next piece to `text`. False at the end of the file.
  bool read_more(std::string& text);

  /// Empty as long as all has been ASCII.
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

/// A whole file, such as a diagram.
std::shared_ptr<const SourceFile> read_source(const std::string& path, const Location& asked_at, Context& context);

}  // namespace sensim
