// The built-in definitions. Each is parsed when it is first used, so a large library costs no start-up time.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>

#include "core/language/definition.hpp"

namespace sensim {

struct LibraryFile {
  std::string_view group;
  std::string_view name;
  std::string_view text;
};

/// Threads may share a library. The files' texts are not copied, and must outlive it.
class Library {
 public:
  Library(std::span<const LibraryFile> blocks, LibraryFile prelude, std::span<const LibraryFile> diagrams)
      : blocks_(blocks), prelude_(prelude), diagrams_(diagrams) {}

  std::span<const LibraryFile> block_files() const { return blocks_; }
  /// Returns the shipped diagrams and, in a separate group, the files that they import.
  std::span<const LibraryFile> diagram_files() const { return diagrams_; }
  /// Returns null if there is no built-in block of that name.
  const Definition* find_type(std::string_view name) const;
  /// The prelude defines the built-in domains. Its parameters are those of `env`.
  const Definition& prelude() const { return parsed(prelude_); }

 private:
  const Definition& parsed(const LibraryFile& file) const;

  std::span<const LibraryFile> blocks_;
  LibraryFile prelude_;
  std::span<const LibraryFile> diagrams_;
  mutable std::mutex mutex_;
  mutable std::map<const LibraryFile*, std::shared_ptr<const Definition>> parsed_;
};

}  // namespace sensim
