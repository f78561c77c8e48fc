#pragma once

#include <cstdio>
#include <string>
#include <string_view>

#include "core/text_file.hpp"

namespace sensim {

/// A file that replaces its target only once it is whole. Standard output (an empty path or `-`), pipes and
/// devices are written directly. A failure to write is an InputError.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void finish();

 private:
  void open_beside_target();
  std::string temporary_name() const;
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;     ///< the file to replace, with links followed; empty where writing is direct
  std::string temporary_;  ///< empty while the new file has no name
  File file_{nullptr, std::fclose};
};

}  // namespace sensim
