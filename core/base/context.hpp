// Everything that one request shares among its threads. Nothing of it is global, so requests run side by side.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/base/diagnostic.hpp"
#include "core/base/interruption.hpp"

namespace sensim {

/// What was read from files, under keys that the readers choose. With it, the same work can be done where those
/// files are absent.
using FileCache = std::map<std::string, std::shared_ptr<const std::string>>;

/// Progress, interruption and access to files. Set the callbacks before the work begins; any of them may be empty.
/// All member functions may be called from any thread.
class Context {
 public:
  /// Reads every file afresh, and keeps no copy.
  Context() = default;
  /// Looks in the cache first, and adds to it whatever else it reads.
  explicit Context(FileCache cache) : cache_(std::move(cache)) {}

  /// Once another thread or a signal handler sets its flag, the work soon throws `Interrupted`.
  Interruption interruption;

  /// Is told how many runs of a study are done. Calls come from any thread, one at a time.
  std::function<void(std::size_t done, std::size_t total)> on_progress;
  /// Is given each warning as soon as it is known. The result has them all too.
  std::function<void(const Diagnostic& warning)> on_warning;
  /// Is given each note on what was done with a file, as when a sweep resumes.
  std::function<void(const Advice& notice)> on_notice;
  /// Is called before a file is read or looked for, so that a front end can watch it.
  std::function<void(const std::string& path)> on_file_wanted;

  bool caches() const { return cache_.has_value(); }
  FileCache cache() const;
  /// Returns what the cache has under the key, or else calls `read` and keeps its answer. `caches()` must be true.
  std::shared_ptr<const std::string> cached(const std::string& key, const std::function<std::string()>& read);

  /// Call before a file is read or looked for. If it exists, it becomes an input, and is refused if it is
  /// also an output.
  void note_file_wanted(const std::string& path);
  /// Adds the absolute path of a file that earlier work read on behalf of this request.
  void add_input(std::string path);
  /// The absolute paths of the files that have been read.
  std::set<std::string> inputs() const;
  /// Notes a file that the request is going to write, so that a clash with an input shows as soon as that is read.
  void add_output(std::string path);
  /// Refuses a path that leads to an input, under whatever name or link.
  void refuse_to_replace_input(const std::string& path) const;

 private:
  mutable std::mutex mutex_;
  std::optional<FileCache> cache_;
  std::set<std::string> inputs_;
  std::vector<std::string> outputs_;
};

}  // namespace sensim
