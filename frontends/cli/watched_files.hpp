// The files that one run of a command wanted, and whether they have changed since.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace sensim::cli {

/// Files are known by path and are polled. Unlike notifications, that holds through a save by rename, a folder that
/// is yet to be made, a link that is turned, and a network disk. Any thread may call.
class WatchedFiles {
 public:
  /// What the file system says of a file without reading it; all zero if there is none.
  using Stamp = std::array<std::int64_t, 8>;

  /// Call it before the file is read, so that no later change is missed. Only the first call for a path counts.
  void add(const std::string& path);
  /// The files that are no longer as they were when added, each with its present stamp.
  std::map<std::string, Stamp> changes();
  std::vector<std::string> paths() const;

 private:
  struct State {
    Stamp stamp;
    std::optional<std::size_t> digest;  ///< as long as another save could leave the same stamp
  };

  mutable std::mutex mutex_;
  std::map<std::string, State> files_;
};

}  // namespace sensim::cli
