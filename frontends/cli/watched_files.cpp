#include "cli/watched_files.hpp"

#include <sys/stat.h>

#include <ctime>
#include <fstream>
#include <sstream>

namespace sensim::cli {
namespace {

// A file system's clock ticks every few milliseconds, or on FAT every two seconds.
constexpr std::time_t longest_tick = 3;
constexpr off_t largest_digested = 1 << 20;

struct Status {
  WatchedFiles::Stamp stamp{};
  bool needs_digest = false;
};

Status status_of(const std::string& path) {
  struct stat found {};
  if (stat(path.c_str(), &found) != 0) return {};
  // The times of a folder, a pipe or a device change with use.
  if (!S_ISREG(found.st_mode)) return {{found.st_mode}};
  return {{found.st_mode, static_cast<std::int64_t>(found.st_dev), static_cast<std::int64_t>(found.st_ino),
           found.st_size, found.st_mtim.tv_sec, found.st_mtim.tv_nsec, found.st_ctim.tv_sec, found.st_ctim.tv_nsec},
          found.st_size <= largest_digested && std::time(nullptr) <= found.st_ctim.tv_sec + longest_tick};
}

std::size_t digest_of(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::hash<std::string_view>{}(bytes.view());
}

}  // namespace

void WatchedFiles::add(const std::string& path) {
  const std::lock_guard lock(mutex_);
  if (files_.contains(path)) return;
  const Status status = status_of(path);
  files_[path] = {status.stamp, status.needs_digest ? std::optional(digest_of(path)) : std::nullopt};
}

std::map<std::string, WatchedFiles::Stamp> WatchedFiles::changes() {
  const std::lock_guard lock(mutex_);
  std::map<std::string, Stamp> changed;
  for (auto& [path, earlier] : files_) {
    const Status status = status_of(path);
    if (status.stamp != earlier.stamp || (earlier.digest && digest_of(path) != *earlier.digest)) {
      changed[path] = status.stamp;
    } else if (!status.needs_digest) {
      earlier.digest.reset();
    }
  }
  return changed;
}

std::vector<std::string> WatchedFiles::paths() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> all;
  all.reserve(files_.size());
  for (const auto& entry : files_) all.push_back(entry.first);
  return all;
}

}  // namespace sensim::cli
