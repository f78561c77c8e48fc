#pragma once

#include <string>
#include <string_view>

#include "core/base/context.hpp"

namespace sensim {

/// An output file that replaces its target atomically, at `finish`. Standard output (an empty path or `-`), pipes
/// and devices are written directly. Throws `InputError` if writing fails, or if the target is a file that this
/// request has read.
class OutputFile {
 public:
  /// With `streaming` the file can be read while it grows: it is written under its own name, or at
  /// `path_for_partial` if an earlier file exists, and is never removed.
  OutputFile(std::string path, const Context& context, bool streaming = false);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// Marks the output as incomplete, so that `finish` puts it at `path_for_partial`.
  void mark_partial();
  void finish();

 private:
  void open_beside_target(bool streaming);
  std::string temporary_name() const;
  [[noreturn]] void fail(std::string advice = {}) const;

  std::string path_;
  const Context& context_;
  std::string target_;     ///< the file to replace, with links followed; empty where writing is direct
  std::string temporary_;  ///< empty while the new file has no name
  bool keeps_temporary_ = false;
  int descriptor_ = -1;
};

/// Returns true if a path names a regular file, or one yet to be made, rather than standard output, a pipe or a
/// device.
bool is_plain_file(const std::string& path);

/// Returns where an incomplete result goes: `path`, or NAME.partial.EXT if a file is already there.
std::string path_for_partial(const std::string& path);

}  // namespace sensim
