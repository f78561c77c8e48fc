#pragma once

#include <string>
#include <string_view>

#include "core/base/context.hpp"

namespace sensim {

/// A file that replaces its target only once it is whole. Standard output (an empty path or `-`), pipes and
/// devices are written directly. A failure to write is an InputError, and so is a target that the request has read.
class OutputFile {
 public:
  /// One `in_view` is written under its own name, or at `path_for_partial` beside an earlier file, and is never
  /// removed.
  OutputFile(std::string path, const Context& context, bool in_view = false);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// What is written will go to `path_for_partial`.
  void mark_partial();
  void finish();

 private:
  void open_beside_target(bool in_view);
  std::string temporary_name() const;
  [[noreturn]] void fail(std::string advice = {}) const;

  std::string path_;
  const Context& context_;
  std::string target_;     ///< the file to replace, with links followed; empty where writing is direct
  std::string temporary_;  ///< empty while the new file has no name
  bool keeps_temporary_ = false;
  int descriptor_ = -1;
};

/// Whether a path names a plain file, or one yet to be made, rather than standard output, a pipe or a device.
bool is_plain_file(const std::string& path);

/// Where a result that is not whole belongs: at `path`, unless an earlier one is there; then at NAME.partial.EXT.
std::string path_for_partial(const std::string& path);

}  // namespace sensim
