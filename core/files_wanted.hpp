// Tells a front end which files a command depends on, even if the command fails.
#pragma once

#include <functional>
#include <string>

namespace sensim {

/// Called from any thread, before a file is read or looked for. It may be set only while no command is at work.
inline std::function<void(const std::string& path)> on_file_wanted;

inline void note_file_wanted(const std::string& path) {
  if (on_file_wanted) on_file_wanted(path);
}

}  // namespace sensim
